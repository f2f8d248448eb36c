package proof

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/kclub/kclub/graph"
)

// A lineReader numbers the lines of a proof.
type lineReader struct {
	scanner *bufio.Scanner
	number  int
	ahead   bool // the scanner has the next line already
}

func newLineReader(r io.Reader) *lineReader {
	const (
		usualBuffer = 1 << 16
		longestLine = 1 << 28 // room for thirty million vertices
	)
	scanner := bufio.NewScanner(r)
	scanner.Buffer(make([]byte, usualBuffer), longestLine)
	return &lineReader{scanner: scanner}
}

var errBreaksOff = errors.New("the proof breaks off before its end")

// next returns a line that must be there. It is valid until the next call.
func (l *lineReader) next() ([]byte, error) {
	l.number++
	if l.scan() {
		return l.scanner.Bytes(), nil
	}
	if err := l.failure(); err != nil {
		return nil, err
	}
	return nil, l.flaw(errBreaksOff)
}

func (l *lineReader) scan() bool {
	had := l.ahead
	l.ahead = false
	return had || l.scanner.Scan()
}

// comes reports whether that is the next line, and leaves it to be read.
func (l *lineReader) comes(line string) bool {
	l.ahead = l.scan()
	return l.ahead && string(l.scanner.Bytes()) == line
}

// expect demands a line of a head.
func (l *lineReader) expect(want headLine) error {
	line, err := l.next()
	if err == nil && string(line) != want.text {
		return l.flaw(fmt.Errorf("%s: it says %.120q", want.otherwise, line))
	}
	return err
}

// finish demands that no line is left.
func (l *lineReader) finish() error {
	l.number++
	if l.scan() {
		return l.flaw(fmt.Errorf("%.20q is out of place", l.scanner.Bytes()))
	}
	return l.failure()
}

func (l *lineReader) failure() error {
	err := l.scanner.Err()
	if errors.Is(err, bufio.ErrTooLong) || errors.Is(err, io.ErrUnexpectedEOF) {
		return l.flaw(errBreaksOff)
	}
	return err
}

func (l *lineReader) flaw(err error) error { return &Flaw{l.number, err} }

// A router knows which cases are open, and sends each step to the job of its case.
type router struct {
	schedule *schedule
	open     map[string]*job
	current  string
	run      *run // the latest steps of the current case, if there are any
}

// checkSteps reads all that follows the head.
func checkSteps(ctx context.Context, c *claim, lines *lineReader) error {
	s := startSchedule(ctx, c)
	whole := &job{state: wholeCase(c.problem)}
	r := &router{schedule: s, open: map[string]*job{"0": whole}, current: "0"}
	err := r.readAll(lines)
	r.endRun()
	if flaw := s.wait(); flaw != nil {
		return flaw // it lies before the line at which reading stopped
	}
	return err
}

func (r *router) readAll(lines *lineReader) error {
	for !r.schedule.failed.Load() {
		line, err := lines.next()
		if err != nil {
			return err
		}
		if string(line) == "end" {
			if len(r.open) > 0 {
				return lines.flaw(fmt.Errorf("%d cases are still open", len(r.open)))
			}
			return nil
		}
		if err := r.route(line, lines.number); err != nil {
			return lines.flaw(err)
		}
	}
	return nil
}

func (r *router) route(line []byte, number int) error {
	const longestRun = 1 << 15 // bytes: the steps must not wait long for the reader
	word, rest := cutWord(line)
	if string(word) == "case" {
		r.endRun()
		r.current = string(rest)
		return nil
	}
	if r.run == nil {
		j, open := r.open[r.current]
		if !open {
			return fmt.Errorf("case %.20q is not open", r.current)
		}
		r.run = &run{job: j, firstLine: number}
	}
	if string(word) == "branch" {
		_, name := cutWord(rest)
		if r.open[string(name)] != nil {
			return errBadBranch
		}
		child := new(job)
		r.open[string(name)] = child
		r.run.children = append(r.run.children, child)
	}
	r.run.text = append(r.run.text, line...)
	r.run.text = append(r.run.text, '\n')
	if string(word) == "close" {
		delete(r.open, r.current)
		r.endRun()
	} else if len(r.run.text) > longestRun {
		r.endRun()
	}
	return nil
}

func (r *router) endRun() {
	if r.run != nil {
		r.schedule.add(r.run)
		r.run = nil
	}
}

func cutWord(text []byte) (word, rest []byte) {
	word, rest, _ = bytes.Cut(text, []byte(" "))
	return word, rest
}

// appendVertices reads positions from 1 to n, with spaces between them.
func appendVertices(list []graph.Vertex, text []byte, n int) ([]graph.Vertex, error) {
	for i := 0; i < len(text); i++ {
		if text[i] == ' ' {
			continue
		}
		start, position := i, 0
		for ; i < len(text) && '0' <= text[i] && text[i] <= '9' && position <= n; i++ {
			position = 10*position + int(text[i]-'0')
		}
		if position < 1 || position > n || i < len(text) && text[i] != ' ' {
			word, _ := cutWord(text[start:])
			return nil, fmt.Errorf("%.20q is no vertex", word)
		}
		list = append(list, graph.Vertex(position-1))
	}
	return list, nil
}
