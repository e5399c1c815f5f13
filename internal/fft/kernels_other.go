package fft

func activeKernels() *kernels { return &portable }
