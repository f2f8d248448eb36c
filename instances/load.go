package instances

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// load reads, unpacks and decodes the whole file. Having all of it lets
// detection look as far ahead as it needs, on a pipe too.
func (p *parser) load(r io.Reader, size int64) error {
	if size > int64(p.limits.bytes) {
		return p.tooLarge()
	}
	source := bufio.NewReaderSize(r, 512)
	packed := false
	// Browsers sometimes pack a download that is packed already.
	for range 2 {
		magic, err := source.Peek(2)
		if err != nil && !errors.Is(err, io.EOF) {
			return p.readError(err, packed)
		}
		if string(magic) != "\x1f\x8b" {
			break
		}
		data, err := p.readAll(source, int(size), true)
		if err != nil {
			return p.readError(err, packed)
		}
		packed = true
		if source, size, err = p.unpack(data); err != nil {
			return p.readError(err, packed)
		}
	}
	head, err := source.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return p.readError(err, packed)
	}
	wide := wideEncodingOf(head)
	if err := p.refuseBinary(string(head), wide); err != nil {
		return err
	}
	isXML := bytes.HasPrefix(bytes.TrimLeft(head, "\x00\xef\xbb\xbf\xfe\xff \t\r\n"), []byte("<"))
	raw := string(head)
	if err == nil {
		if raw, err = p.readAll(source, int(size), isXML); err != nil {
			return p.readError(err, packed)
		}
	}
	if p.text, err = p.decode(raw, wide); err != nil {
		return err
	}
	if trim(p.text) == "" {
		return p.errorAt(0, "the file is empty")
	}
	p.rewind()
	return nil
}

// unpack returns the content of gzip data and its likely size. The size in the
// trailer is believed only if it is usual for text; otherwise a trial run
// measures it, so that content past the limit is refused without being stored.
func (p *parser) unpack(data string) (content *bufio.Reader, size int64, err error) {
	unpacked, err := gzip.NewReader(strings.NewReader(data))
	if err != nil {
		return nil, 0, err
	}
	size = int64(binary.LittleEndian.Uint32([]byte(data[len(data)-4:])))
	if size < int64(len(data)) || size > min(20*int64(len(data)), int64(p.limits.bytes)) {
		for size = 0; err == nil && size <= int64(p.limits.bytes); err = cmp.Or(err, p.ctx.Err()) {
			var n int64
			n, err = io.CopyN(io.Discard, unpacked, 1<<20)
			size += n
		}
		if size > int64(p.limits.bytes) {
			return nil, 0, p.tooLarge()
		}
		if !errors.Is(err, io.EOF) {
			return nil, 0, err
		}
		err = unpacked.Reset(strings.NewReader(data))
	}
	return bufio.NewReaderSize(unpacked, 512), size, err
}

// readAll checks the limits as it goes, so that an endless source is refused
// without being read to its end.
func (p *parser) readAll(r io.Reader, size int, anyLineLength bool) (string, error) {
	var text strings.Builder
	text.Grow(size)
	// What comes past the expected size is joined on at the end, which costs
	// less than growing the text time and again.
	pieces := []string{""}
	chunk := make([]byte, 4096)
	for total, lineStart := 0, 0; p.ctx.Err() == nil; {
		n, err := r.Read(chunk)
		if n > p.limits.bytes-total {
			return "", p.tooLarge()
		}
		if last := bytes.LastIndexAny(chunk[:n], "\n\r"); last >= 0 {
			lineStart = total + last + 1
		}
		if total += n; total <= size {
			text.Write(chunk[:n])
			pieces[0] = text.String()
		} else if n > 0 {
			pieces = append(pieces, string(chunk[:n]))
		}
		if !anyLineLength && total-lineStart > p.limits.line {
			line := 1
			for _, piece := range pieces {
				line += strings.Count(piece, "\n")
			}
			return "", p.errorAt(line, fmt.Sprintf("the line is longer than %d bytes, which is the limit", p.limits.line))
		}
		if errors.Is(err, io.EOF) {
			return strings.Join(pieces, ""), nil
		} else if err != nil {
			return "", err
		}
		if len(chunk) < 1<<18 && total >= 4*len(chunk) {
			chunk = make([]byte, 4*len(chunk))
		}
	}
	return "", p.ctx.Err()
}

func (p *parser) tooLarge() error {
	return p.errorAt(0, fmt.Sprintf("the file holds more than %d bytes of text, which is the limit", p.limits.bytes))
}

func (p *parser) readError(err error, packed bool) error {
	_, ours := errors.AsType[*ParseError](err)
	_, system := errors.AsType[*fs.PathError](err)
	switch {
	case ours || errors.Is(err, p.ctx.Err()):
		return err
	case packed && !system:
		return p.errorAt(0, "the gzip data is damaged or cut short: "+err.Error())
	}
	return fileError(p.in.Name, err)
}

// refuseBinary names the binary files that people mistake for graph files.
func (p *parser) refuseBinary(head string, wide wideEncoding) error {
	for _, known := range []struct {
		at          int
		magic, what string
	}{
		{0, "PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
		{0, "\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
		{4, "1AY&SY", "packed with bzip2; unpack it first"},
		{0, "\xfd7zXZ", "packed with xz; unpack it first"},
		{0, "\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"},
		{257, "ustar\x00", "a tar archive; unpack it first"},
		{257, "ustar  \x00", "a tar archive; unpack it first"},
	} {
		if strings.HasPrefix(head[min(known.at, len(head)):], known.magic) {
			return p.errorAt(0, "the file is binary, not a text graph format: it is "+known.what)
		}
	}
	controls := 0
	for _, c := range []byte(head) {
		if c < ' ' && (c < '\t' || c > '\r') && c != '\x1b' {
			controls++
		}
	}
	if wide.unit == 0 && (controls > 4+len(head)/20 || strings.Contains(head, "\x00")) {
		return p.errorAt(0, "the file is binary, not a text graph format")
	}
	return nil
}
