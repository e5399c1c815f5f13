package fits

import (
	"errors"
	"fmt"
	"slices"

	"github.com/plateau-recon/plateau/images/internal/choice"
)

// choose returns the image with the name. With none, it is the only image, or
// the only one called SCI.
func choose(units []unit, name string) (unit, error) {
	pictures := slices.DeleteFunc(slices.Clone(units), func(u unit) bool { return !u.image })
	switch {
	case len(pictures) == 0:
		return unit{}, errors.New("the FITS file holds no image: it has only headers and tables, or is truncated")
	case len(pictures) == 1 && name == "":
		return pictures[0], nil
	}
	wanted := name
	if name == "" {
		wanted = "SCI"
	}
	var matches []unit
	labels := make([]string, len(pictures))
	for i, u := range pictures {
		labels[i] = u.String()
		if u.answers(wanted) {
			matches = append(matches, u)
		}
	}
	switch {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) == 0 && name != "":
		return unit{}, fmt.Errorf("no image %q; the file holds %s", name, choice.List(labels))
	}
	return unit{}, fmt.Errorf("choose an image by adding :NUMBER or :NAME to the file's name; it holds %s", choice.List(labels))
}
