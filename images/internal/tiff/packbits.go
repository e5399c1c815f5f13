package tiff

import (
	"bufio"
	"io"
)

// packBits undoes the run-length coding of TIFF 6.0, section 9.
type packBits struct {
	source  *bufio.Reader
	run     [128]byte
	pending []byte
}

func (p *packBits) Read(dst []byte) (int, error) {
	for len(p.pending) == 0 {
		if err := p.nextRun(); err != nil {
			return 0, err
		}
	}
	n := copy(dst, p.pending)
	p.pending = p.pending[n:]
	return n, nil
}

func (p *packBits) nextRun() error {
	code, err := p.source.ReadByte()
	if err != nil {
		return err
	}
	switch n := int(int8(code)); {
	case n >= 0:
		p.pending = p.run[:n+1]
		_, err = io.ReadFull(p.source, p.pending)
	case n > -128:
		p.pending = p.run[:1-n]
		code, err = p.source.ReadByte()
		for i := range p.pending {
			p.pending[i] = code
		}
	}
	return err
}
