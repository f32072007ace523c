package fastfft

import (
	"bytes"
	"io"
)

// A stored domain is its exported fields, and then a byte that says whether it
// precomputes. A stock domain writes, reads and checks the fields. It is never told
// of that byte, which would make it build its tables.

// WriteTo writes d as a stock domain would.
func WriteTo[E comparable, S any, P Stock[S]](f *Field[E, S], d *Domain[E, S], w io.Writer) (int64, error) {
	stock := new(S)
	f.Exported(stock).set(d.exported())
	stored := encode(P(stock))
	if d.tables != nil && d.tables.precompute {
		stored[len(stored)-1] = 1
	}
	n, err := w.Write(stored)
	return int64(n), err
}

// ReadFrom reads d as a stock domain would, but leaves it alone on error.
func ReadFrom[E comparable, S any, P Stock[S]](f *Field[E, S], d *Domain[E, S], r io.Reader) (int64, error) {
	stock := new(S)
	hider := flagHider{source: r, before: len(encode(P(stock))) - 1}
	n, err := P(stock).ReadFrom(&hider)
	if err == nil {
		d.exported().set(f.Exported(stock))
		d.start(hider.flag)
	}
	return n, err
}

func encode(stock io.WriterTo) []byte {
	var stored bytes.Buffer
	_, _ = stock.WriteTo(&stored) // a Buffer never fails
	return stored.Bytes()
}

// flagHider reads as its source, but notes and clears the byte that has so many before it.
type flagHider struct {
	source io.Reader
	before int
	flag   bool
}

func (h *flagHider) Read(p []byte) (int, error) {
	n, err := h.source.Read(p)
	if 0 <= h.before && h.before < n {
		h.flag, p[h.before] = p[h.before] != 0, 0
	}
	h.before -= n
	return n, err
}
