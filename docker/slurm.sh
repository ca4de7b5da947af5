#!/bin/bash
# sbatch slurm.sh, and afterwards: gpurel collect results
#SBATCH --job-name=gpurel
#SBATCH --array=0-7
#SBATCH --cpus-per-task=4
#SBATCH --mem=2G
#SBATCH --requeue
exec gpurel run study.toml --out results --shards 8
