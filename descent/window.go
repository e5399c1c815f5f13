package descent

// A window holds the latest values of a sequence, oldest first.
type window []float64

func newWindow(size int) window { return make(window, 0, size) }

func (w *window) push(x float64) {
	if len(*w) == cap(*w) {
		*w = (*w)[:copy(*w, (*w)[1:])]
	}
	*w = append(*w, x)
}
