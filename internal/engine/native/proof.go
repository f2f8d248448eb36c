package native

import (
	"fmt"
	"io"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/fractional"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/internal/search/reduce"
)

// A proof streams the steps of a search, in the format that docs/proofs.md
// defines. The club is known last but comes first, so the head is written apart.
type proof struct {
	cases  atomic.Int64 // opened, after case 0
	mu     sync.Mutex
	steps  io.Writer
	closed int64
	err    error
	fail   func() // stops the search once a step cannot be written
}

// Deleted implements reduce.Witness.
func (p *proof) Deleted(vertices []graph.Vertex) {
	l := p.newLog(nil)
	l.vertices("delete", vertices...)
	l.flush()
}

// Coloured implements reduce.Witness.
func (p *proof) Coloured(sets [][]graph.Vertex) {
	l := p.newLog(nil)
	l.begin("colour")
	for _, set := range sets {
		for _, v := range set {
			l.vertex(v)
		}
		l.buf = append(l.buf, ',')
	}
	l.end()
	l.flush()
}

// complete reports whether every case is closed.
func (p *proof) complete() bool { return p.closed == p.cases.Load()+1 }

// A caseID names a node in a proof. The whole graph is case 0.
type caseID = reduce.Case

// A proofLog buffers one goroutine's steps. A nil one ignores them.
type proofLog struct {
	proof  *proof
	origin []graph.Vertex // nil if the numbers are original already
	buf    []byte
	id     caseID
	closed int64 // cases in buf
	named  bool  // buf says that id is the current case
}

func (p *proof) newLog(origin []graph.Vertex) *proofLog {
	if p == nil {
		return nil
	}
	return &proofLog{proof: p, origin: origin}
}

func (l *proofLog) current() caseID {
	if l == nil {
		return 0
	}
	return l.id
}

// enter makes id the case that the next steps are about.
func (l *proofLog) enter(id caseID) {
	if l != nil {
		l.id, l.named = id, false
	}
}

// begin starts the line of a step.
func (l *proofLog) begin(word string) {
	const flushAt = 1 << 18 // bytes: threads then seldom meet at the lock
	if len(l.buf) > flushAt {
		l.flush()
	}
	if !l.named {
		l.buf = append(strconv.AppendInt(append(l.buf, "case "...), int64(l.id), 10), '\n')
		l.named = true
	}
	l.buf = append(l.buf, word...)
}

func (l *proofLog) end() { l.buf = append(l.buf, '\n') }

func (l *proofLog) vertex(v graph.Vertex) {
	if l.origin != nil {
		v = l.origin[v]
	}
	l.buf = append(l.buf, ' ')
	if n := uint32(v) + 1; n >= 100 && n < 1000 { // the usual case, at a third of the cost
		l.buf = append(l.buf, byte('0'+n/100), byte('0'+n/10%10), byte('0'+n%10))
	} else {
		l.buf = strconv.AppendUint(l.buf, uint64(n), 10)
	}
}

// vertices writes a step that names only vertices.
func (l *proofLog) vertices(word string, vertices ...graph.Vertex) {
	l.begin(word)
	for _, v := range vertices {
		l.vertex(v)
	}
	l.end()
}

// A journal is the log of a splitter.
type journal struct{ log *proofLog }

func (j journal) Enter(id caseID)                 { j.log.enter(id) }
func (j journal) Fork(v graph.Vertex) caseID      { return j.log.fork(v) }
func (j journal) Delete(v graph.Vertex)           { j.log.vertices("delete", v) }
func (j journal) Leave(beginning ...graph.Vertex) { j.log.vertices("leave", beginning...) }
func (j journal) Close()                          { j.log.close() }

// deleted records the vertices that f has lost since its balls last moved.
func (l *proofLog) deleted(f *frame) {
	if l == nil {
		return
	}
	f.scratch.AndNot(f.Alive, f.alive)
	l.deleteSet(f, f.scratch)
}

func (l *proofLog) deleteSet(f *frame, set bitset.Set) {
	if l == nil || set.First() < 0 {
		return
	}
	l.begin("delete")
	for v := range set.All() {
		l.vertex(f.Vertices[v])
	}
	l.end()
}

// farSets records those of more than one vertex, with their shares if there are weights.
func (l *proofLog) farSets(f *frame, sets *partners.FarSets) {
	if l == nil {
		return
	}
	l.beginSets(f)
	for set, share := range sets.All() {
		if len(set) == 1 {
			continue
		}
		l.share(f, share)
		for _, v := range set {
			l.vertex(f.Vertices[v])
		}
		l.buf = append(l.buf, ',')
	}
	l.end()
}

// program records the rows of a linear program, with their shares.
func (l *proofLog) program(f *frame, p *fractional.Program) {
	if l == nil {
		return
	}
	l.begin("relax")
	l.buf = fmt.Appendf(l.buf, " %d/%d,", p.Up, p.Down)
	for entries, share := range p.Rows() {
		l.number(share)
		l.buf = append(l.buf, ':')
		for _, e := range entries {
			if e.IsConnector() {
				l.buf = append(l.buf, " via"...)
			}
			l.vertex(f.Vertices[e.Vertex()])
		}
		l.buf = append(l.buf, ',')
	}
	l.end()
}

func (l *proofLog) number(n int) { l.buf = strconv.AppendInt(append(l.buf, ' '), int64(n), 10) }

func (l *proofLog) beginSets(f *frame) {
	if f.Unit() {
		l.begin("colour")
	} else {
		l.begin("share")
	}
}

func (l *proofLog) share(f *frame, share int) {
	if !f.Unit() {
		l.number(share)
		l.buf = append(l.buf, ':')
	}
}

func (l *proofLog) deleteBlock(f *frame, set bitset.Block) {
	if l != nil && !set.Empty() {
		l.begin("delete")
		l.block(f, set)
		l.end()
	}
}

func (l *proofLog) block(f *frame, set bitset.Block) {
	for v := range set.All() {
		l.vertex(f.Vertices[v])
	}
}

// classes is farSets for a frame that has a small node.
func (l *proofLog) classes(f *frame) {
	if l == nil {
		return
	}
	l.beginSets(f)
	for class, share := range f.small.Classes() {
		l.share(f, share)
		l.block(f, class)
		l.buf = append(l.buf, ',')
	}
	for _, clash := range f.small.Clashes() {
		l.share(f, clash.Share)
		for class := range clash.Classes.All() {
			l.block(f, f.small.Members(class))
			l.buf = append(l.buf, '|')
		}
		l.buf = append(l.buf, ',')
	}
	l.end()
}

func (l *proofLog) link() {
	if l != nil {
		l.begin("link\n")
	}
}

func (l *proofLog) meet() {
	if l != nil {
		l.begin("meet\n")
	}
}

// dominated records that v, which is no longer alive, could join any club with one of the others.
func (l *proofLog) dominated(f *frame, v int, others []int32) {
	if l == nil || len(others) == 0 {
		return
	}
	l.begin("dominate")
	l.vertex(f.Vertices[v])
	l.buf = append(l.buf, ':')
	for _, u := range others {
		l.vertex(f.Vertices[u])
	}
	l.end()
}

// force records that the kept vertices need those of set.
func (l *proofLog) force(f *frame, set bitset.Block) {
	if l != nil {
		l.begin("keep")
		l.block(f, set)
		l.end()
	}
}

// fork opens a new case that keeps v, and deletes v from the current one.
func (l *proofLog) fork(v graph.Vertex) caseID {
	if l == nil {
		return 0
	}
	id := l.proof.cases.Add(1)
	l.begin("branch")
	l.vertex(v)
	l.buf = strconv.AppendInt(append(l.buf, ' '), id, 10)
	l.end()
	return caseID(id)
}

func (l *proofLog) close() {
	if l != nil {
		l.begin("close\n")
		l.closed++
	}
}

func (l *proofLog) flush() {
	if l == nil || len(l.buf) == 0 {
		return
	}
	p := l.proof
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.err == nil {
		_, p.err = p.steps.Write(l.buf)
		if p.err != nil {
			p.fail()
		}
	}
	p.closed += l.closed
	l.buf, l.named, l.closed = l.buf[:0], false, 0
}
