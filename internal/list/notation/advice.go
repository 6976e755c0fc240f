package notation

import (
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// This file keeps advice honest. It is given for the whole entry, and only if it would load.

// A dotMistake is a host with a leading dot, which tools read in two ways.
type dotMistake struct {
	before, after string // the entry around the place of the stars
}

func (m *dotMistake) Error() string {
	return fmt.Sprintf("%s; write %q for the subdomains alone, or %q for the domain too, as Squid reads it; "+
		`another tool's list loads unedited with allowlist.Syntax, or after "urlclassify convert"`,
		leadingDot, m.before+"*.**"+m.after, m.before+"**"+m.after)
}

const leadingDot = "tools disagree on whether a leading dot includes the domain itself"

// inWholeEntry turns advice on a host into advice on the entry, which has more text around that host.
func inWholeEntry(err error, before, after string) error {
	if mistake, ok := errors.AsType[*hostname.Mistake](err); ok {
		mistake.Fix = before + mistake.Fix + after
	}
	if mistake, ok := errors.AsType[*dotMistake](err); ok {
		mistake.before = before
		mistake.after += after
	}
	return err
}

// withoutBadAdvice drops the advice of an error if that is itself no entry, because the
// writer's meaning is then not known.
func withoutBadAdvice(err error) error {
	var problem, fix string
	if mistake, ok := errors.AsType[*hostname.Mistake](err); ok {
		problem, fix = mistake.Problem, mistake.Fix
	} else if mistake, ok := errors.AsType[*dotMistake](err); ok {
		problem, fix = leadingDot, mistake.before+"**"+mistake.after
	} else {
		return err
	}
	p := parser{text: fix}
	if p.parse() != nil {
		return errors.New(problem + "; write the entry again, because it has another mistake too")
	}
	return err
}
