package instances

import "strings"

// detect chooses the reader. What a file says of itself comes first, then its
// extension, then its shape. A table's reader goes on to tell a list from a
// matrix.
func (p *parser) detect() (Format, error) {
	if p.opt.Format != "" {
		return p.opt.Format, nil
	}
	for _, c := range codecs() {
		if c.announced != nil && c.announced(p.text) {
			return c.format, nil
		}
	}
	if what := foreignFormat(p.text); what != "" {
		return "", p.errorAt(0, "this is "+what+", which is not read; save the graph as one of "+join(Formats())+
			", or give --input-format if it is one")
	}
	named, _ := FormatOf(p.in.Name)
	switch {
	case named == Matrix:
		p.opt.Format = Matrix
		return Matrix, nil
	case p.opt.describesTable():
		return EdgeList, nil
	case named == METIS && startsLikeMETIS(p.text):
		return METIS, nil
	case named == MatrixMarket, named == DIMACS && startsLikeDIMACS(p.text):
		// Read as a plain list, these would gain an edge from a broken header.
		return named, nil
	case named == GML, named == GraphML, named == GEXF, named == DL, named == Pajek && strings.Contains(p.text, "*"):
		return named, nil
	case (named == "" || extension(p.in.Name) == ".txt") && p.shapedLikeMETIS():
		return METIS, nil
	}
	return EdgeList, nil
}

// foreignFormat names the text formats that would otherwise pass for a list.
func foreignFormat(text string) string {
	line := firstContent(text, "#%/")
	word, rest := cutWord(strings.ToLower(shorten(line, 200)))
	opens := strings.Contains(rest, "{") && !strings.Contains(rest, "{'") && !strings.Contains(rest, "{}")
	switch {
	case strings.HasPrefix(word, "<!doctype"), strings.HasPrefix(word, "<html"):
		return "a web page"
	case strings.HasPrefix(word, "<?xml"):
		return "XML other than GraphML and GEXF"
	case strings.HasPrefix(word, `{\rtf`):
		return "rich text (RTF)"
	case word == "{", word == "[", strings.HasPrefix(word, `{"`), strings.HasPrefix(word, "[{"), strings.HasPrefix(word, "[["):
		return "JSON"
	case strings.HasPrefix(word, "[("):
		return "a Python list"
	case word == "digraph{", word == "graph{", (word == "graph" || word == "digraph" || word == "strict") && opens:
		return "Graphviz DOT"
	case strings.HasPrefix(word, "nodedef>"):
		return "GDF"
	case word == "*node", word == "*tie":
		return "VNA"
	case word == "version" && strings.Contains(rest, "git-lfs"):
		return "a Git LFS pointer"
	}
	return ""
}
