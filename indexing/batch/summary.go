package batch

import "winnow/indexing/decisions"

// A Summary says what has been done since the batch was opened, and where the whole batch stands.
type Summary struct {
	Records, Done, Flagged int
	// Finished counts the records that have become done, and Begun those with decisions that are
	// still to do. Added counts the new terms.
	Finished, Begun, Added int
	// Offered counts the suggestions listed on the records that were worked on, and Accepted those taken.
	Offered, Accepted int

	// Saved says that Target has been written, and Unsaved that it lacks some decisions.
	Saved, Unsaved bool
	Target         string
	// Output says that Target is not the file that was read. Backup is where the original is kept, if it is.
	Output bool
	Backup string
}

// A sitting is the time from opening a batch to closing it.
type sitting struct {
	records map[int]*visit // by index
	saved   bool
}

// A visit remembers how a record was first found, and what came of its suggestions.
type visit struct {
	wasDone           bool
	hadAdded          int
	offered, accepted int
}

// start is called before a record's work changes.
func (s *sitting) start(index int, work *decisions.Work) {
	if s.records[index] == nil {
		s.records[index] = &visit{wasDone: work.State == decisions.Done, hadAdded: len(work.Edit.Add)}
	}
}

func (s *sitting) count(index int, offers []Offer) {
	v, decided := s.records[index], false
	v.offered, v.accepted = 0, 0
	for _, offer := range offers {
		if decided = decided || offer.Verdict != ""; offer.Suggested {
			if v.offered++; offer.Taken() {
				v.accepted++
			}
		}
	}
	if !decided {
		v.offered = 0
	}
}

// Summary sums up the work so far.
func (b *Batch) Summary() Summary {
	summary := Summary{
		Records: b.Len(), Done: b.Count(decisions.Done), Flagged: b.Count(decisions.Flagged),
		Saved: b.sitting.saved, Unsaved: b.Unsaved(), Target: b.targetName, Output: b.progress.Output != "", Backup: b.progress.Backup,
	}
	for index, v := range b.sitting.records {
		work := b.workAt[b.records[index].Position]
		if work.State == decisions.Done && !v.wasDone {
			summary.Finished++
		} else if work.State == decisions.ToDo && isDecided(work) {
			summary.Begun++
		}
		summary.Added += max(len(work.Edit.Add)-v.hadAdded, 0)
		summary.Offered += v.offered
		summary.Accepted += v.accepted
	}
	return summary
}
