package tiff

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/ifd"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// The values of ResolutionUnit.
const (
	noUnit         = 1
	inchUnit       = 2
	centimetreUnit = 3
)

// metres holds the units that ImageJ and OME name, in lower case. ImageJ writes
// µ and Å as escapes, or in Latin-1.
var metres = map[string]float64{
	"pm": 1e-12, "å": 1e-10, "angstrom": 1e-10, `\u00c5`: 1e-10, "nm": 1e-9, "nanometer": 1e-9,
	"µm": 1e-6, "μm": 1e-6, "um": 1e-6, "micron": 1e-6, "microns": 1e-6, "micrometer": 1e-6, `\u00b5m`: 1e-6,
	"mm": 1e-3, "millimeter": 1e-3, "cm": 1e-2, "m": 1, "meter": 1, "in": raster.Inch, "inch": raster.Inch,
}

func unit(name string) float64 {
	return metres[strings.ToLower(strings.ToValidUTF8(name, "µ"))]
}

func length(number string, unit float64) float64 {
	x, _ := strconv.ParseFloat(number, 64) // What is no number is unknown.
	return raster.Length(x * unit)
}

// readPixelSize prefers OME-XML to ImageJ's unit, and that to the plain tags.
func readPixelSize(d *ifd.Directory, description string) images.PixelSize {
	if size := omePixelSize(description); size != (images.PixelSize{}) {
		return size
	}
	x, y := d.Ratio(ifd.XResolution), d.Ratio(ifd.YResolution)
	if name := imageJValue(description, "unit"); name != "" {
		along := func(key string) float64 { return unit(cmp.Or(imageJValue(description, key), name)) }
		size := images.PixelSize{X: raster.Length(unit(name) / x), Y: raster.Length(along("yunit") / y)}
		// Where channels alternate, neighbouring pages are not a slice apart.
		if cmp.Or(imageJValue(description, "channels"), "1") == "1" {
			size.Z = length(strings.TrimPrefix(imageJValue(description, "spacing"), "-"), along("zunit"))
		}
		return size
	}
	per := map[uint64]float64{inchUnit: raster.Inch, centimetreUnit: 0.01}[d.Value(ifd.ResolutionUnit, inchUnit)]
	return images.PixelSize{X: raster.Pitch(x / per), Y: raster.Pitch(y / per)}
}

// imageJValue returns an entry of a description in ImageJ's form, or "".
func imageJValue(description, key string) string {
	if !strings.HasPrefix(description, "ImageJ=") {
		return ""
	}
	_, rest, _ := strings.Cut(description, "\n"+key+"=")
	line, _, _ := strings.Cut(rest, "\n")
	return strings.TrimSpace(line)
}

// omePixelSize reads the first Pixels element, which a cut description still has.
func omePixelSize(description string) images.PixelSize {
	for decoder := xml.NewDecoder(strings.NewReader(description)); ; {
		token, err := decoder.RawToken()
		if err != nil {
			return images.PixelSize{}
		}
		element, ok := token.(xml.StartElement)
		if !ok || element.Name.Local != "Pixels" {
			continue
		}
		values := map[string]string{}
		for _, a := range element.Attr {
			values[a.Name.Local] = a.Value
		}
		along := func(axis string) float64 {
			return length(values["PhysicalSize"+axis], unit(cmp.Or(values["PhysicalSize"+axis+"Unit"], "µm")))
		}
		size := images.PixelSize{X: along("X"), Y: along("Y")}
		if cmp.Or(values["SizeC"], "1") == "1" || strings.HasPrefix(values["DimensionOrder"], "XYZ") {
			size.Z = along("Z")
		}
		return size
	}
}

// calibration returns the fields from which ImageJ learns the number of slices
// and the pixel size.
func calibration(h raster.Header) (fields []ifd.Field) {
	size, text := h.PixelSize, ""
	if h.Pages > 1 {
		text = fmt.Sprintf("images=%d\nslices=%[1]d\nloop=false\n", h.Pages)
	}
	if x := raster.Length(size.X); x > 0 {
		name := "micron"
		if x < 1e-8 {
			name = "nm"
		} else if x >= 1e-3 {
			name = "mm"
		}
		text += "unit=" + name + "\n"
		if z := raster.Length(size.Z); z > 0 {
			text += fmt.Sprintf("spacing=%.12g\n", z/unit(name))
		}
		fields = []ifd.Field{
			resolution(ifd.XResolution, x/unit(name)),
			resolution(ifd.YResolution, cmp.Or(raster.Length(size.Y), x)/unit(name)),
			{Tag: ifd.ResolutionUnit, Type: ifd.Short, Values: []uint64{noUnit}},
		}
	}
	if text == "" {
		return nil
	}
	return append(fields, ifd.TextField(ifd.ImageDescription, "ImageJ=1.11a\n"+text))
}

// resolution returns 1/size over a power of ten, which keeps a decimal size exact.
func resolution(tag ifd.Tag, size float64) ifd.Field {
	pixels := 1e9
	for pixels > 1 && pixels*size > math.MaxInt32 {
		pixels /= 10
	}
	units := min(max(math.Round(pixels*size), 1), math.MaxInt32)
	return ifd.Field{Tag: tag, Type: ifd.Rational, Values: []uint64{uint64(pixels) | uint64(units)<<32}}
}
