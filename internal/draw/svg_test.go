package draw

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
)

// A picture is a parsed SVG. Its texts are in the order of drawing.
type picture struct {
	ViewBox string `xml:"viewBox,attr"`
	Texts   []struct {
		X    float64 `xml:"x,attr"`
		Y    float64 `xml:"y,attr"`
		Text string  `xml:",chardata"`
	} `xml:"g>text"`
}

func (p picture) count(text string) (n int) {
	for _, t := range p.Texts {
		if t.Text == text {
			n++
		}
	}
	return n
}

func (p picture) prose() string {
	var lines []string
	for _, t := range p.Texts {
		lines = append(lines, t.Text)
	}
	return strings.Join(lines, " ")
}

// render checks what holds for every picture: two runs give the same bytes,
// which are XML with only the expected elements and only finite coordinates,
// and every text starts on the sheet.
func render(t *testing.T, draw func(io.Writer) error) (p picture) {
	t.Helper()
	var first, second bytes.Buffer
	for _, buf := range []*bytes.Buffer{&first, &second} {
		if err := draw(buf); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(first.Bytes(), second.Bytes()) {
		t.Error("two runs differ")
	}
	if err := xml.Unmarshal(first.Bytes(), &p); err != nil {
		t.Fatal(err)
	}
	for d := xml.NewDecoder(&first); ; {
		token, err := d.Token()
		if err != nil {
			break
		}
		if start, ok := token.(xml.StartElement); ok {
			if !slices.Contains([]string{"svg", "g", "path", "text"}, start.Name.Local) {
				t.Errorf("unexpected element %s", start.Name.Local)
			}
			for _, a := range start.Attr {
				if strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf") {
					t.Fatalf("%s=%q", a.Name.Local, a.Value)
				}
			}
		}
	}
	var size point
	if _, err := fmt.Sscanf(p.ViewBox, "0 0 %g %g", &size.x, &size.y); err != nil {
		t.Fatal(err)
	}
	for _, text := range p.Texts {
		if text.X < 0 || text.X > size.x || text.Y > 0 || -text.Y > size.y {
			t.Errorf("%q is at (%g, %g) on a sheet of %v", text.Text, text.X, -text.Y, size)
		}
	}
	return p
}

// awkwardTexts pairs each text with what a picture must show for it.
func awkwardTexts() [][2]string {
	return [][2]string{
		{`<script>x</script>`, `<script>x</script>`},
		{`]]>&amp;"'<!--`, `]]>&amp;"'<!--`},
		{"a\x00\x1b[2J\x7f", "a\ufffd\ufffd[2J\ufffd"},
		{"b\xff\uffff\xed\xa0", "b\ufffd\ufffd\ufffd\ufffd"},
		{" c\r\n\td\u2028", "c d"},
		{"\u202ee%s$x$", "e%s$x$"},
		{"Zoë 東京 🙂", "Zoë 東京 🙂"},
	}
}
