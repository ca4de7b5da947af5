# kubectl apply -f kubernetes.yaml, and afterwards: gpurel collect s3://YOUR_BUCKET/results
apiVersion: batch/v1
kind: Job
metadata:
  name: gpurel
spec:
  completionMode: Indexed
  completions: 8  # the same as --shards
  parallelism: 8
  backoffLimit: 40
  template:
    spec:
      restartPolicy: OnFailure
      containers:
        - name: gpurel
          image: YOUR_IMAGE
          args: [run, "s3://YOUR_BUCKET/study.toml", --out, "s3://YOUR_BUCKET/results", --shards, "8"]
          resources:
            limits: {cpu: "4", memory: 2Gi}  # with the CUDA image, add nvidia.com/gpu: 1
