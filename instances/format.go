package instances

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kclub/kclub/graph"
)

// A Format is a kind of graph file. The zero value asks for detection.
type Format string

// The formats. EdgeList and CSV are read alike; a list whose cells are divided
// by spaces or tabs is reported as EdgeList, and any other as CSV.
const (
	METIS        Format = "metis"
	DIMACS       Format = "dimacs"
	EdgeList     Format = "edgelist"
	CSV          Format = "csv"
	Matrix       Format = "matrix"
	MatrixMarket Format = "mtx"
	Pajek        Format = "pajek"
	GML          Format = "gml"
	GraphML      Format = "graphml"
	GEXF         Format = "gexf"
	DL           Format = "dl"
)

// A codec is all that the package knows of one format.
type codec struct {
	format     Format
	extensions string
	announced  func(text string) bool // whether the text says that it has this format; may be nil
	read       func(*parser) error
	write      func(*bufio.Writer, *graph.Graph) error // may be nil
}

func codecs() []codec {
	return []codec{
		{METIS, ".graph .metis .chaco", nil, readMETIS, writeMETIS},
		{DIMACS, ".clq .col .dimacs .gr", announcesDIMACS, readDIMACS, writeDIMACS},
		{EdgeList, ".edges .edgelist .edge .el .ncol .txt .tsv", nil, readTable, writeEdgeList},
		{CSV, ".csv", nil, readTable, writeCSV},
		{Matrix, ".matrix .adjacency", nil, readTable, nil},
		{MatrixMarket, ".mtx .mm", announcesMatrixMarket, readMatrixMarket, nil},
		{Pajek, ".net .paj .pajek", announcesPajek, readPajek, nil},
		{GML, ".gml", announcesGML, readGML, nil},
		{GraphML, ".graphml", announcesGraphML, readGraphML, nil},
		{GEXF, ".gexf", announcesGEXF, readGEXF, nil},
		{DL, ".dl", announcesDL, readDL, nil},
	}
}

func (f Format) codec() (codec, bool) {
	for _, c := range codecs() {
		if c.format == f {
			return c, true
		}
	}
	return codec{}, false
}

func (f Format) isTable() bool { return f == EdgeList || f == CSV || f == Matrix }

// Formats lists the formats that can be read.
func Formats() []Format {
	var formats []Format
	for _, c := range codecs() {
		formats = append(formats, c.format)
	}
	return formats
}

// FormatOf returns the format that a file's extension stands for. It looks
// past a final ".gz".
func FormatOf(path string) (Format, bool) {
	ext := extension(path)
	for _, c := range codecs() {
		if slices.Contains(strings.Fields(c.extensions), ext) {
			return c.format, true
		}
	}
	return "", false
}

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// Write writes g as [DIMACS], [METIS], [EdgeList] or [CSV]. Reading the file
// gives the same vertices, labels and edges.
//
// DIMACS and METIS number the vertices by position, and keep labels in comments
// that other programs skip. The two lists name vertices by label (by id if
// labels repeat), give an isolated vertex a loop, and keep the order of the
// vertices only if their names are ascending numbers.
func Write(w io.Writer, g *graph.Graph, f Format) error {
	c, _ := f.codec()
	if c.write == nil {
		var writable []Format
		for _, c := range codecs() {
			if c.write != nil {
				writable = append(writable, c.format)
			}
		}
		return fmt.Errorf("cannot write the format %s; use one of %s", quote(string(f)), join(writable))
	}
	// A bufio.Writer keeps its first error, so the writers leave that to Flush.
	buffered := bufio.NewWriter(w)
	if err := c.write(buffered, g); err != nil {
		return err
	}
	return buffered.Flush()
}
