package instances

import (
	"bufio"
	"bytes"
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
		unpacked, err := gzip.NewReader(source)
		if packed = true; err != nil {
			return p.readError(err, packed)
		}
		source, size = bufio.NewReaderSize(unpacked, 512), 0
	}
	if size > int64(p.limits.bytes) {
		return p.tooLarge()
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

// readAll checks the limits as it goes, so that an endless source is refused
// without being read to its end.
func (p *parser) readAll(r io.Reader, size int, anyLineLength bool) (string, error) {
	var text strings.Builder
	text.Grow(size)
	chunk := make([]byte, 4096)
	for lineStart := 0; p.ctx.Err() == nil; {
		n, err := r.Read(chunk)
		if n > p.limits.bytes-text.Len() {
			return "", p.tooLarge()
		}
		if last := bytes.LastIndexAny(chunk[:n], "\n\r"); last >= 0 {
			lineStart = text.Len() + last + 1
		}
		text.Grow(n) // doubles, where Write alone would grow by a quarter
		text.Write(chunk[:n])
		if !anyLineLength && text.Len()-lineStart > p.limits.line {
			return "", p.errorAt(1+strings.Count(text.String(), "\n"),
				fmt.Sprintf("the line is longer than %d bytes, which is the limit", p.limits.line))
		}
		if errors.Is(err, io.EOF) {
			return text.String(), nil
		} else if err != nil {
			return "", err
		}
		if len(chunk) < 1<<18 && text.Len() >= 4*len(chunk) {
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
