package draw

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A point is a place or a size on a sheet, in points, with y growing downwards.
type point struct{ x, y float64 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point   { return point{p.x - q.x, p.y - q.y} }
func (p point) times(f float64) point { return point{p.x * f, p.y * f} }
func (p point) dot(q point) float64   { return p.x*q.x + p.y*q.y }
func (p point) length() float64       { return math.Sqrt(p.dot(p)) }

// A colour is 0xRRGGBB.
type colour uint32

const (
	white colour = 0xffffff
	ink   colour = 0x1a1a1a
	muted colour = 0x5c6670
	faint colour = 0xe2e5e8
)

func (c colour) rgba() color.RGBA { return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff} }

// An anchor says which point of a line of text is at its position. The viewer
// applies it, so text stays aligned in a font of other widths.
type anchor string

const (
	flushLeft  anchor = "start"
	centred    anchor = "middle"
	flushRight anchor = "end"
)

// margin is the blank border of every picture.
const margin = 12.0

// A sheet is a white page to draw on.
type sheet struct {
	canvas  *vgsvg.Canvas
	face    *typeface
	height  float64
	anchors []anchor // of each line written
}

func newSheet(face *typeface, size point) *sheet {
	size = point{math.Ceil(size.x), math.Ceil(size.y)}
	s := &sheet{canvas: vgsvg.New(vg.Length(size.x), vg.Length(size.y)), face: face, height: size.y}
	s.fill(s.rectangle(point{}, size), white)
	return s
}

// place turns p into the canvas's coordinates, in which y grows upwards.
func (s *sheet) place(p point) vg.Point {
	return vg.Point{X: vg.Length(math.Round(100*p.x) / 100), Y: vg.Length(math.Round(100*(s.height-p.y)) / 100)}
}

func (s *sheet) fill(path vg.Path, c colour) {
	s.canvas.SetColor(c.rgba())
	s.canvas.Fill(path)
}

func (s *sheet) stroke(path vg.Path, c colour, width float64) {
	if len(path) > 0 {
		s.canvas.SetColor(c.rgba())
		s.canvas.SetLineWidth(vg.Length(width))
		s.canvas.Stroke(path)
	}
}

// segments returns the path that joins the first end to the second, the third to
// the fourth, and so on.
func (s *sheet) segments(ends ...point) (path vg.Path) {
	for i := 0; i < len(ends); i += 2 {
		path.Move(s.place(ends[i]))
		path.Line(s.place(ends[i+1]))
	}
	return path
}

func (s *sheet) polygon(corners ...point) (path vg.Path) {
	path.Move(s.place(corners[0]))
	for _, p := range corners[1:] {
		path.Line(s.place(p))
	}
	path.Close()
	return path
}

func (s *sheet) rectangle(from, to point) vg.Path {
	return s.polygon(from, point{to.x, from.y}, to, point{from.x, to.y})
}

// rounded returns the rectangle that reaches half from its centre, with corners
// of at most the given radius. A small square is thus a circle.
func (s *sheet) rounded(centre, half point, radius float64) (path vg.Path) {
	radius = min(radius, half.x, half.y)
	x, y := half.x-radius, half.y-radius
	path.Move(s.place(centre.plus(point{half.x, -y})))
	for i, corner := range []point{{x, -y}, {-x, -y}, {-x, y}, {x, y}} {
		path.Arc(s.place(centre.plus(corner)), vg.Length(radius), float64(i)*math.Pi/2, math.Pi/2)
	}
	path.Close()
	return path
}

// text writes a block whose middle is at the height of p.
func (s *sheet) text(b block, p point, a anchor, c colour) {
	const baselineBelowMiddle = 0.35 // in ems: half the height of a capital
	s.canvas.SetColor(c.rgba())
	for i, line := range b.lines {
		y := leading*(float64(i)-float64(len(b.lines)-1)/2) + baselineBelowMiddle
		s.canvas.FillString(s.face.face(b.size), s.place(p.plus(point{0, y * b.size})), line)
		s.anchors = append(s.anchors, a)
	}
}

// upright writes a block that is centred on p and reads from bottom to top.
func (s *sheet) upright(b block, p point, c colour) {
	s.canvas.Push()
	s.canvas.Translate(s.place(p))
	s.canvas.Rotate(math.Pi / 2)
	s.text(b, point{0, s.height}, centred, c)
	s.canvas.Pop()
}

func (s *sheet) writeTo(w io.Writer) error {
	var svg bytes.Buffer
	if _, err := s.canvas.WriteTo(&svg); err != nil {
		return err
	}
	// The canvas knows no anchors, and names one font, without which a viewer would
	// pick a serif. No label can match: the canvas escapes quotation marks in text.
	const family = `style="font-family:Liberation Sans`
	parts := bytes.Split(svg.Bytes(), []byte(family))
	out := slices.Clone(parts[0])
	for i, part := range parts[1:] {
		out = fmt.Appendf(out, `text-anchor="%s" %s,Arial,Helvetica,sans-serif%s`, s.anchors[i], family, part)
	}
	_, err := w.Write(out)
	return err
}
