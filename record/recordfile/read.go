package recordfile

import (
	"context"
	"errors"
	"io"
	"iter"

	"winnow/internal/ordered"
	"winnow/record"
	"winnow/record/internal/format"
)

// Records streams the file's records in order. A record that cannot be understood has Err set and
// does not stop the rest. A file that is cut off ends with an error that says where.
func (f *File) Records(ctx context.Context) iter.Seq2[*record.Record, error] {
	return func(yield func(*record.Record, error) bool) {
		stream, content, err := f.split()
		if err != nil {
			yield(nil, err)
			return
		}
		defer content.Close()
		for piece, err := range f.parse(ctx, stream) {
			if (err != nil || piece.record != nil) && !yield(piece.record, err) {
				return
			}
		}
	}
}

func (f *File) split() (format.Stream, io.Closer, error) {
	content, err := f.source.open(f.opts.Progress)
	if err != nil {
		return format.Stream{}, nil, f.named(err)
	}
	stream, err := f.format.Split(content)
	if err != nil {
		content.Close()
		return format.Stream{}, nil, f.named(err)
	}
	return stream, content, nil
}

// A parsedPiece has a record, unless it stands between records.
type parsedPiece struct {
	format.Piece
	record *record.Record
}

func parsePiece(piece format.Piece) (parsedPiece, error) {
	if piece.Entry == nil {
		return parsedPiece{Piece: piece}, nil
	}
	return parsedPiece{piece, piece.Entry.Parse()}, nil
}

// parse parses pieces on every core, and yields them in order on the caller's goroutine.
func (f *File) parse(ctx context.Context, stream format.Stream) iter.Seq2[parsedPiece, error] {
	return func(yield func(parsedPiece, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		pieces := make(chan parsedPiece, 64)
		var err error
		var panicked any
		go func() {
			defer close(pieces)
			defer func() { panicked = recover() }()
			number := f.numbering()
			err = ordered.Map(ctx, stream.Pieces, parsePiece, func(piece parsedPiece) error {
				if piece.record != nil {
					number(piece.record)
				}
				pieces <- piece
				return nil
			})
		}()
		defer func() {
			cancel()
			for range pieces { // The file is closed only when nothing reads it.
			}
			if panicked != nil {
				panic(panicked)
			}
		}()
		for piece := range pieces {
			if ctx.Err() != nil {
				yield(parsedPiece{}, ctx.Err())
				return
			}
			if !yield(piece, nil) {
				return
			}
		}
		if err != nil && !errors.Is(err, ctx.Err()) {
			err = f.named(err)
		}
		if err != nil {
			yield(parsedPiece{}, err)
		}
	}
}

// numbering returns a function that gives each record in turn its position and a unique id.
func (f *File) numbering() func(*record.Record) {
	ids, position := newIDSet(), 0
	strict, _ := f.format.(format.UniqueIDs)
	return func(rec *record.Record) {
		id, repeated := ids.unique(rec.ID, position)
		if repeated && f.opts.Validate && strict != nil {
			if fault, ok := strict.RepeatedID(rec); ok {
				rec.Faults = append([]record.Fault{fault}, rec.Faults...)
			}
		}
		rec.ID, rec.Position = id, position
		position++
	}
}
