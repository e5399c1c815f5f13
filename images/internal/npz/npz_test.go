package npz

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"strings"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

func array(descr, shape, data string) string {
	return fmt.Sprintf("\x93NUMPY\x01\x00\x76\x00%-117s\n%s",
		fmt.Sprintf("{'descr': '%s', 'fortran_order': True, 'shape': (%s), }", descr, shape), data)
}

// archive takes names and contents in turn.
func archive(method uint16, entries ...string) []byte {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for i := 0; i < len(entries); i += 2 {
		w, _ := z.CreateHeader(&zip.FileHeader{Name: entries[i], Method: method})
		_, _ = io.WriteString(w, entries[i+1])
	}
	_ = z.Close()
	return b.Bytes()
}

var (
	picture = array("|u1", "2, 2", "acbd")
	want    = rastertest.Ramp(images.Uint8, 1, 1, 2, 2, 'a')
)

func TestChoice(t *testing.T) {
	for _, method := range []uint16{zip.Store, zip.Deflate} {
		rastertest.Whole(Open).Reads(t, archive(method, "angles.npy", array("|u1", "2,", "12"), "b.npy", picture), want)
		two := archive(method, "a.npy", array("|u1", "2, 1, 2", "1234"), "b.npy", picture, "z.npy", array("<c8", "1,", "12345678"))
		rastertest.Member(Open, "b").Reads(t, two, want)
		rastertest.Whole(Open).Refuses(t, two, "a (2x1x2), b (2x2), z (not an image)")
		rastertest.Member(Open, "c").Refuses(t, two, `no variable "c"`)
		rastertest.Member(Open, "z").Refuses(t, two, "dtype")
	}
}

func TestZip64(t *testing.T) {
	le, size := binary.LittleEndian, uint64(len(picture))
	extra := le.AppendUint64(le.AppendUint64([]byte{1, 0, 16, 0}, size), size)
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	w, _ := z.CreateRaw(&zip.FileHeader{
		Name: "b.npy", Extra: extra, CRC32: crc32.ChecksumIEEE([]byte(picture)), CompressedSize64: size, UncompressedSize64: size,
	})
	_, _ = io.WriteString(w, picture)
	_ = z.Close()
	// Sizes of all ones in the directory defer to the extra field.
	le.PutUint64(b.Bytes()[bytes.Index(b.Bytes(), []byte("PK\x01\x02"))+20:], 1<<64-1)
	rastertest.Whole(Open).Reads(t, b.Bytes(), want)
}

func TestRefusals(t *testing.T) {
	d := rastertest.Whole(Open)
	d.Refuses(t, archive(zip.Deflate, "a.npy", array("<f8", "20000, 20000", "x")), "truncated")
	d.Refuses(t, archive(zip.Deflate, "a.npy", picture+strings.Repeat("\x00", 8<<20)), "expands far beyond")
	d.Refuses(t, archive(zip.Store, "a.tif", "x"), "no NumPy arrays")
}

func FuzzOpen(f *testing.F) {
	f.Add(archive(zip.Store, "a.npy", picture))
	f.Add(archive(zip.Deflate, "a.npy", picture, "b.npy", array("|u1", "1,", "x")))
	rastertest.Whole(Open).Fuzz(f)
}
