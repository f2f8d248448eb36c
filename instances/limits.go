package instances

// limits bounds what a file may ask of us. It is a value so that tests can
// reach each bound with a small file.
type limits struct {
	vertices int
	ties     int // edges and arcs as listed, repeats included
	bytes    int // after unpacking
	line     int // bytes; XML has no lines to speak of
	columns  int
	nesting  int
}

// MaxVertices is the most vertices that a file may have.
const MaxVertices = 50_000_000

func statedLimits() limits {
	return limits{vertices: MaxVertices, ties: 250_000_000, bytes: 1 << 30, line: 64 << 20, columns: 1_000_000, nesting: 200}
}
