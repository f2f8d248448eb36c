package draw

// Sizes of type, in points.
const (
	titleSize = 13.0
	labelSize = 10.0
	smallSize = 8.0
)

// keyWidth is the room for the symbol before each name in a legend.
const keyWidth = 24.0

// A heading is the title and the legend. They stand above a picture, so they
// never hide any of it.
type heading struct {
	title  block
	names  []block
	keys   []point // the centre of each name's symbol
	bottom float64
}

// newHeading lays out a heading for a sheet of the given width. The legend runs
// from left to right, on as many rows as it needs.
func newHeading(face *typeface, title string, names []string, width float64) heading {
	const rowHeight, gap = 16, 16
	h := heading{title: face.wrap(title, titleSize, width-2*margin, 3)}
	h.bottom = margin + h.title.height() + 4
	x := width
	for _, name := range names {
		b := face.wrap(name, labelSize, width-2*margin-keyWidth, 1)
		if x+keyWidth+b.width > width-margin {
			x, h.bottom = margin, h.bottom+rowHeight
		}
		h.names, h.keys = append(h.names, b), append(h.keys, point{x + keyWidth/2 - 3, h.bottom - rowHeight/2})
		x += keyWidth + b.width + gap
	}
	h.bottom += 8
	return h
}

// draw writes the title and names, and calls key for each name's symbol.
func (h heading) draw(s *sheet, key func(i int, centre point)) {
	s.text(h.title, point{margin, margin + h.title.height()/2}, flushLeft, ink)
	for i, centre := range h.keys {
		key(i, centre)
		s.text(h.names[i], centre.plus(point{keyWidth/2 + 2, 0}), flushLeft, ink)
	}
}
