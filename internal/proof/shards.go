package proof

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/problem"
)

// The proof of a shard has an order of the vertices, and may leave open the clubs that begin
// with some vertex, or pair, in that order. Several such proofs with one order are a whole
// one if no beginning is left open by all of them. So the checker need not know how shards are dealt.

const shardLine = "kclub-shard-proof 1"

// ShardHead returns the lines that come before the proof of shard index of count.
func ShardHead(index, count int, order []graph.Vertex) string {
	return fmt.Sprintf("%s\nshard %d of %d\n%s", shardLine, index, count, vertexLine("order", order))
}

// A beginning is the first two vertices of a club in the order.
type beginning struct{ first, second graph.Vertex }

// anySecond makes a beginning stand for every club with its first vertex.
const anySecond graph.Vertex = -1

// A share is what the proof of one shard has besides a claim.
type share struct {
	order []graph.Vertex
	mu    sync.Mutex
	left  map[beginning]bool
}

// Parts checks the proofs of one problem's shards, or one whole proof.
type Parts struct {
	problem *problem.Problem
	club    []graph.Vertex // the best so far
	order   []graph.Vertex
	left    map[beginning]bool // by all so far; nil before the first

	// These only help to say what is missing.
	count   int
	indices []int
}

// NewParts returns the checker for p, which has seen no proof yet.
func NewParts(p *problem.Problem) *Parts { return &Parts{problem: p} }

// Add checks a whole proof, or those of one or more shards. It refuses one with a [*Flaw],
// which names the first line that does not hold.
func (t *Parts) Add(ctx context.Context, r io.Reader) error {
	if err := Takes(t.problem); err != nil {
		return err
	}
	lines := newLineReader(r)
	var err error
	if lines.comes(shardLine) {
		for err == nil && lines.comes(shardLine) {
			err = t.addShard(ctx, lines)
		}
	} else {
		err = t.addWhole(ctx, lines)
	}
	if err == nil {
		err = lines.finish()
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func (t *Parts) addWhole(ctx context.Context, lines *lineReader) error {
	check := checkOne
	if t.problem.Windows() != nil {
		check = checkWindows
	}
	club, err := check(ctx, t.problem, lines)
	if err == nil {
		t.join(club, map[beginning]bool{})
	}
	return err
}

func (t *Parts) addShard(ctx context.Context, lines *lineReader) error {
	if err := t.readShardHead(lines); err != nil {
		return err
	}
	c, err := readClaim(ctx, t.problem, lines)
	if err != nil {
		return err
	}
	c.share = &share{order: t.order, left: map[beginning]bool{}}
	if err := checkSteps(ctx, c, lines); err != nil {
		return err
	}
	t.join(c.club, c.share.left)
	return nil
}

func (t *Parts) readShardHead(lines *lineReader) error {
	_, _ = lines.next() // it is known to come
	if t.problem.Windows() != nil {
		return lines.flaw(errors.New("a problem with windows has no proofs of shards"))
	}
	line, err := lines.next()
	if err != nil {
		return err
	}
	var index int
	if _, err := fmt.Sscanf(string(line), "shard %d of %d", &index, &t.count); err != nil {
		return lines.flaw(fmt.Errorf("%.20q does not name a shard", line))
	}
	t.indices = append(t.indices, index)

	if line, err = lines.next(); err != nil {
		return err
	}
	word, rest := cutWord(line)
	order, err := appendVertices([]graph.Vertex{}, rest, t.problem.Graph().N())
	switch {
	case string(word) != "order":
		return lines.flaw(fmt.Errorf("%.20q is out of place", word))
	case err != nil:
		return lines.flaw(err)
	case t.order != nil && !slices.Equal(order, t.order):
		return lines.flaw(errors.New("the order is not that of the earlier shards"))
	}
	listed := slices.Sorted(slices.Values(slices.Concat(order, t.problem.Excluded())))
	if !slices.Equal(listed, t.problem.Graph().Vertices()) {
		return lines.flaw(errors.New("the order must have each vertex once, but for the excluded ones: the proof may be for another problem"))
	}
	t.order = order
	return nil
}

// join takes in a proof that has been checked.
func (t *Parts) join(club []graph.Vertex, left map[beginning]bool) {
	if len(club) > 0 && (t.club == nil || t.problem.Value(club) > t.problem.Value(t.club)) {
		t.club = club
	}
	if t.left == nil {
		t.left = left
		return
	}
	both := map[beginning]bool{}
	for _, pair := range [][2]map[beginning]bool{{left, t.left}, {t.left, left}} {
		for b := range pair[0] {
			if pair[1][b] || pair[1][beginning{b.first, anySecond}] {
				both[b] = true
			}
		}
	}
	t.left = both
}

// Club returns the club that the proofs show to be optimal, or none if they show that there
// is no club. If they leave some clubs open, the error is a [*Flaw].
func (t *Parts) Club() ([]graph.Vertex, error) {
	const mostNamed = 10
	if t.left == nil {
		return nil, &Flaw{Err: errors.New("there is no proof")}
	}
	if len(t.left) == 0 {
		return t.club, nil
	}
	var missing []string
	for index := 1; index <= t.count && len(missing) < mostNamed; index++ {
		if !slices.Contains(t.indices, index) {
			missing = append(missing, fmt.Sprintf("%d/%d", index, t.count))
		}
	}
	open := slices.MinFunc(slices.Collect(maps.Keys(t.left)), func(a, b beginning) int { return int(a.first - b.first) })
	reason := fmt.Sprintf("no proof covers all the clubs that begin with vertex %d", open.first+1)
	if missing != nil {
		reason += "; those of these shards are missing: " + strings.Join(missing, ", ")
	}
	return nil, &Flaw{Err: errors.New(reason)}
}

// leave deletes a vertex, and notes that the clubs which hold it stay open. They must all
// have one beginning.
func (c *checker) leave(text []byte) error {
	named, err := appendVertices(nil, text, c.problem.Graph().N())
	switch {
	case err != nil:
		return err
	case len(named) != 1 && len(named) != 2:
		return errors.New("one or two vertices must be left")
	case !c.prepare():
		return nil
	}
	last, found := c.locate(named[len(named)-1])
	if !found || !c.alive.has(last) {
		return nil
	}
	if !slices.Equal(named, c.earliest(len(named))) {
		return errors.New("these are not the first alive vertices in the order")
	}
	left := beginning{named[0], anySecond}
	if len(named) == 2 {
		if first, _ := c.locate(named[0]); !slices.Contains(c.kept, first) {
			return fmt.Errorf("vertex %d is not kept", named[0]+1)
		}
		left.second = named[1]
	}
	c.delete(last)
	c.share.mu.Lock()
	defer c.share.mu.Unlock()
	c.share.left[left] = true
	return nil
}

// earliest returns up to count alive vertices that come first in the order, as the graph numbers them.
func (c *checker) earliest(count int) (first []graph.Vertex) {
	for _, original := range c.share.order[c.passed:] {
		switch v, found := c.locate(original); {
		case len(first) == count:
			return first
		case found && c.alive.has(v):
			first = append(first, original)
		case first == nil:
			c.passed++
		}
	}
	return first
}
