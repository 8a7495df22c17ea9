package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

func newVocabCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "vocab",
		Short: "Load, list and remove vocabularies",
		Example: `  winnow vocab list
  winnow vocab fetch agrovoc
  winnow vocab load nalt nalt.ttl`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("unknown command %q: see `winnow vocab --help`", "vocab "+args[0])
			}
			return cmd.Help()
		},
	}
	cmd.AddCommand(
		newVocabListCommand(a), newVocabLoadCommand(a), newVocabFetchCommand(a),
		newVocabSynonymsCommand(a), newVocabExportCommand(a), newVocabRemoveCommand(a),
	)
	return cmd
}
