package decisions

import (
	"context"
	"database/sql"
	"fmt"
	"strconv"
)

// Batches returns the batches on a file, the newest first.
func (s *Store) Batches(ctx context.Context, file string) ([]Batch, error) {
	var batches []Batch
	err := s.each(ctx, func(rows *sql.Rows) error {
		batch := Batch{File: file}
		err := rows.Scan(&batch.ID, &batch.Output, asJSON(&batch.Progress))
		batches = append(batches, batch)
		return err
	}, "SELECT id, output, progress FROM batches WHERE file = ? ORDER BY id DESC", file)
	return batches, err
}

// Works returns the work on each record of a batch that has had any, in order of Number.
func (s *Store) Works(ctx context.Context, batch int64) ([]*Work, error) {
	var works []*Work
	err := s.each(ctx, func(rows *sql.Rows) error {
		works = append(works, new(Work))
		return rows.Scan(asJSON(works[len(works)-1]))
	}, "SELECT work FROM works WHERE batch = ? ORDER BY number", batch)
	return works, err
}

// A Change is the work on one record, with its verdicts unless those are as they were.
type Change struct {
	Work      *Work
	Judgement *Judgement
}

// Keep commits a batch and the changes to its records, all or none, and gives a new batch its ID.
// Another batch with the same file and output is forgotten, except for its verdicts.
func (s *Store) Keep(ctx context.Context, batch *Batch, changes []Change) error {
	id := sql.NullInt64{Int64: batch.ID, Valid: batch.ID != 0}
	err := s.transact(ctx, func(tx *sql.Tx) error {
		if _, err := tx.Exec("DELETE FROM batches WHERE file = ? AND output = ? AND id != ?", batch.File, batch.Output, batch.ID); err != nil {
			return err
		}
		err := tx.QueryRow(`INSERT INTO batches VALUES (?, ?, ?, ?)
			ON CONFLICT (id) DO UPDATE SET output = excluded.output, progress = excluded.progress RETURNING id`,
			id, batch.File, batch.Output, asJSON(&batch.Progress)).Scan(&id)
		if err != nil {
			return err
		}
		return keepChanges(tx, id.Int64, changes)
	})
	if err == nil {
		batch.ID = id.Int64
	}
	return s.explain(err)
}

func keepChanges(tx *sql.Tx, batch int64, changes []Change) error {
	for _, change := range changes {
		if _, err := tx.Exec("INSERT OR REPLACE INTO works VALUES (?, ?, ?)", batch, change.Work.Number, asJSON(change.Work)); err != nil {
			return err
		}
		if change.Judgement == nil {
			continue
		}
		if err := judge(tx, fmt.Sprint("batch ", batch), strconv.Itoa(change.Work.Number), *change.Judgement); err != nil {
			return err
		}
	}
	return nil
}
