package draw

import (
	"fmt"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
)

// A typeface measures text in Liberation Sans, whose widths are those of Arial
// and Helvetica, so a viewer with any of the three sets it as measured.
type typeface struct {
	outlines *sfnt.Font
	advances map[rune]float64
}

func newTypeface() (*typeface, error) {
	outlines, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		return nil, fmt.Errorf("reading the built-in font: %w", err)
	}
	return &typeface{outlines, map[rune]float64{}}, nil
}

func (t *typeface) face(size float64) font.Face {
	return font.Face{
		Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: font.Length(size)},
		Face: t.outlines,
	}
}

// advance returns the width of r in ems. The viewer takes a rune that the font
// lacks from some other font, so its width is a generous guess.
func (t *typeface) advance(r rune) float64 {
	advance, known := t.advances[r]
	if known {
		return advance
	}
	switch glyph, err := t.outlines.GlyphIndex(nil, r); {
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
	case err == nil && glyph != 0:
		face := t.face(1)
		advance = face.Width(string(r)).Points()
	case unicode.Is(unicode.So, r):
		advance = 1.3
	case unicode.Is(unicode.Arabic, r):
		advance = 0.65
	default:
		advance = 1
	}
	t.advances[r] = advance
	return advance
}

func (t *typeface) width(text string, size float64) (width float64) {
	for _, r := range text {
		width += size * t.advance(r)
	}
	return width
}
