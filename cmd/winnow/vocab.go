package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

func init() { register(newVocabCommand) }

var vocabCommands []func(*app) *cobra.Command

// registerVocab adds a subcommand to `winnow vocab`.
func registerVocab(command func(*app) *cobra.Command) { vocabCommands = append(vocabCommands, command) }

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
	for _, command := range vocabCommands {
		cmd.AddCommand(command(a))
	}
	return cmd
}
