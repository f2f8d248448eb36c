package native

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/kclub/kclub/internal/engine"
	"github.com/kclub/kclub/internal/search/reduce"
)

// A provingEngine keeps its steps in a temporary file, since the club is known
// last but comes first in a proof.
type provingEngine struct {
	tunedEngine
	steps  *os.File
	cancel context.CancelFunc
}

func (tunedEngine) Prove(ctx context.Context) (engine.Proving, context.Context, error) {
	steps, err := os.CreateTemp("", "kclub-proof-")
	if err != nil {
		return nil, ctx, noRoom(err)
	}
	// An open file needs no name on Unix, and then nothing is left however the process ends.
	_ = os.Remove(steps.Name())
	ctx, cancel := context.WithCancel(ctx)
	return &provingEngine{tunedEngine{&proof{steps: steps, fail: cancel}}, steps, cancel}, ctx, nil
}

func noRoom(err error) error {
	return engine.TooLarge(fmt.Errorf("a proof needs temporary space (set TMPDIR): %w", err))
}

func (e *provingEngine) Witness() reduce.Witness { return e.proof }

func (e *provingEngine) Finish(w io.Writer, head string) (written bool, err error) {
	if e.proof.err != nil {
		return false, noRoom(e.proof.err)
	}
	if !e.proof.complete() {
		return false, nil
	}
	if _, err := e.steps.Seek(0, io.SeekStart); err != nil {
		return false, noRoom(err)
	}
	if _, err := io.WriteString(w, head); err != nil {
		return false, err
	}
	if _, err := io.Copy(w, e.steps); err != nil {
		return false, err
	}
	_, err = io.WriteString(w, "end\n")
	return err == nil, err
}

func (e *provingEngine) Discard() {
	e.cancel()
	e.steps.Close()
	os.Remove(e.steps.Name())
}
