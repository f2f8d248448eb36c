package kclub

import (
	"errors"
	"fmt"
	"slices"
)

// shardScheme numbers the rule that gives subproblems to shards. A change to
// their order or their shares needs a new number.
const shardScheme = 1

// ShardInfo says which share of a problem a result covers. The result's own
// bound is for the whole problem.
type ShardInfo struct {
	Index      int  `json:"index"`
	Count      int  `json:"count"`
	Scheme     int  `json:"scheme"`
	Finished   bool `json:"finished"`
	UpperBound int  `json:"upper_bound"` // on this share
}

// Merge joins the results of shards of one problem. The status is Optimal or
// Infeasible only if every shard is there and finished. It also returns the
// indices of up to 100 shards that are not.
func Merge(shards ...*Result) (merged *Result, open []int, err error) {
	if len(shards) == 0 {
		return nil, nil, errors.New("there is nothing to merge")
	}
	best, wholeBound := shards[0], shards[0].UpperBound
	byIndex := map[int]*Result{} // the run of each shard that got furthest
	for i, r := range shards {
		if why := mismatch(shards[0], r); why != "" {
			return nil, nil, &MergeError{i, why}
		}
		if r.Size > best.Size {
			best = r
		}
		if other := byIndex[r.Shard.Index]; other == nil || r.Shard.Finished || !other.Shard.Finished && r.Shard.UpperBound < other.Shard.UpperBound {
			byIndex[r.Shard.Index] = r
		}
		wholeBound = min(wholeBound, r.UpperBound)
	}

	merged = new(*best)
	merged.Shard, merged.Times, merged.Reduction = nil, nil, nil
	merged.Subproblems, merged.Nodes, merged.TerminalNodes, merged.Seconds = 0, 0, 0, 0
	for _, r := range shards {
		merged.Subproblems += r.Subproblems
		merged.Nodes += r.Nodes
		merged.TerminalNodes += r.TerminalNodes
		merged.Seconds += r.Seconds
	}
	if merged.Status, merged.UpperBound = Optimal, best.Size; best.Size == 0 {
		merged.Status = Infeasible
	}
	for index := 1; index <= best.Shard.Count; index++ {
		r := byIndex[index]
		switch {
		case r == nil:
			merged.Status, merged.UpperBound = Partial, wholeBound
		case r.Shard.Finished:
			continue
		case merged.Status != Partial:
			merged.Status, merged.UpperBound = r.Status, max(merged.UpperBound, min(r.Shard.UpperBound, wholeBound))
		}
		if len(open) < 100 {
			open = append(open, index)
		} else if r == nil {
			break
		}
	}
	return merged, open, nil
}

// A MergeError says which argument of [Merge], from 0, does not fit, and why.
type MergeError struct {
	Position int
	Why      string
}

func (e *MergeError) Error() string { return fmt.Sprintf("result %d %s", e.Position+1, e.Why) }

func mismatch(first, r *Result) string {
	switch {
	case r.Shard == nil || r.Graph.Hash == "" || r.Shard.Index < 1 || r.Shard.Index > r.Shard.Count:
		return "is not the result of a shard"
	case !r.Shard.Finished && !slices.Contains([]Status{TimeLimit, Interrupted, SizeLimit}, r.Status),
		r.Shard.Finished && r.Shard.UpperBound != r.Size:
		return "contradicts itself"
	case r.Graph != first.Graph:
		return "is for another graph than the first"
	case r.K != first.K:
		return fmt.Sprintf("is for k=%d, and the first for k=%d", r.K, first.K)
	case !slices.Equal(r.Require, first.Require) || !slices.Equal(r.Exclude, first.Exclude):
		return "has other required or excluded vertices than the first"
	case r.Shard.Count != first.Shard.Count:
		return fmt.Sprintf("is one of %d shards, and the first one of %d", r.Shard.Count, first.Shard.Count)
	case r.Shard.Scheme != first.Shard.Scheme:
		return "is from a version of kclub that splits differently from the first"
	}
	return ""
}
