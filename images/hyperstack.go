package images

// A Hyperstack says how the pages of a stack divide into channels, slices and
// frames. Counting from 0, channel c of slice z of frame t is page
//
//	(t*Slices + z)*Channels + c.
//
// The zero value stands for a plain stack.
type Hyperstack struct {
	// Channels counts those that are pages of their own, such as one for each
	// dye, and not the red, green and blue within a page.
	Channels, Slices, Frames int
	// Interval is the time between frames in seconds, or zero if it is unknown.
	Interval float64
	// Mode is how ImageJ shows the channels: "composite", "color" or
	// "grayscale". Anything else leaves the choice to ImageJ.
	Mode string
}
