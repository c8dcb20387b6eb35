package main

import (
	"github.com/spf13/cobra"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/problem"
)

// standardInput is the path that stands for a model on standard input.
const standardInput = "-"

type modelFlags struct{}

func (m *modelFlags) register(*cobra.Command) {}

func (m *modelFlags) loadStandard(path string) (*problem.File, error) { return problem.ReadFile(path) }

func (s *solveFlags) solveModel(_ *cobra.Command, path string) error {
	return format.Errorf(path, "models are not supported yet")
}
