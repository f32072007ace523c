package numfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unsafe"

	"github.com/butterfly/butterfly/internal/scratch"
)

// load reads r into f.text, as UTF-8 with plain punctuation.
func (f *File) load(r io.Reader, maxBytes int) error {
	data, err := readAll(r, maxBytes, f.maxNumbers)
	if err != nil {
		return fmt.Errorf("%s: %w", f.name, err)
	}
	if order := utf16Order(data); order != nil {
		if len(data)%2 != 0 {
			return fmt.Errorf("%s: %w: it starts as UTF-16 and ends in half a character; save it again as UTF-8", f.name, ErrNotText)
		}
		data = fromUTF16(data, order)
	}
	data = unifyLineEnds(data)
	text := unsafe.String(unsafe.SliceData(data), len(data)) // data is not used again
	text = strings.TrimPrefix(text, "\ufeff")
	if !isASCII(text) {
		f.noBreak = strings.ContainsAny(text, noBreakSpaces)
		text = plainPunctuation().Replace(text)
	}
	f.text = strings.TrimSuffix(unwrapScalars(text), "\x1a") // the end-of-file mark of DOS
	return nil
}

// readAll stops as soon as it knows that r is too long or is not text.
func readAll(r io.Reader, maxBytes, maxLines int) ([]byte, error) {
	tooLarge := fmt.Errorf("%w: the limit is %d MiB a file", ErrTooLarge, maxBytes>>20)
	expected := 0
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > int64(maxBytes) {
				return nil, fmt.Errorf("%w, and it has %d bytes", tooLarge, info.Size())
			}
			expected = int(info.Size())
		}
	}
	data := make([]byte, 0, sniffSize)
	for lines := 0; ; {
		const mostPerRead = 1 << 20
		free := data[len(data):min(cap(data), len(data)+mostPerRead)]
		n, err := r.Read(free)
		lines += bytes.Count(free[:n], []byte{'\n'})
		data = data[:len(data)+n]
		atEnd, full := errors.Is(err, io.EOF), len(data) == cap(data)
		switch {
		case len(data) > maxBytes:
			return nil, tooLarge
		case lines > maxLines:
			return nil, fmt.Errorf("%w: the limit is %d lines a file", ErrTooLarge, maxLines)
		case (atEnd || full) && isBinary(data):
			return nil, fmt.Errorf("%w: it holds binary data; export the numbers as text or CSV, in UTF-8 or UTF-16", ErrNotText)
		case atEnd:
			return data, nil
		case err != nil:
			return nil, err
		case full: // one spare byte shows the end of the input, or that it is too long
			room := min(max(expected, 4*min(len(data), maxBytes/4)), maxBytes) + 1
			data = append(scratch.Fresh[byte](room)[:0], data...)
		}
	}
}
