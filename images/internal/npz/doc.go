// Package npz reads NumPy's .npz files: zip archives of .npy files.
package npz
