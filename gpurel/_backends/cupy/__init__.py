"""The NVIDIA backend: programs turned into CUDA kernels, and launched through CuPy."""
