package wildcard

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A step of a template is literal text and then a capture. The last step has none.
type step struct {
	text    string
	capture int // from 1
}

func parseTemplate(template string, captures int) ([]step, error) {
	var steps []step
	var text strings.Builder
	for {
		before, rest, found := strings.Cut(template, "$")
		if text.WriteString(before); !found {
			return append(steps, step{text: text.String()}), nil
		}
		if after, literal := strings.CutPrefix(rest, "$"); literal {
			text.WriteByte('$')
			template = after
			continue
		}
		rest, braced := strings.CutPrefix(rest, "{")
		template = strings.TrimLeft(rest, "0123456789")
		digits, closed := rest[:len(rest)-len(template)], true
		if braced {
			template, closed = strings.CutPrefix(template, "}")
		}
		if digits == "" || !closed {
			return nil, errors.New(`a "$" is not followed by the number of a capture; write ${1} for a capture, or $$ for a literal "$"`)
		}
		n, err := strconv.Atoi(digits)
		if err != nil || n < 1 || n > captures {
			return nil, fmt.Errorf("there is no capture %.20s, as the pattern has %d; count the stars from 1", digits, captures)
		}
		steps = append(steps, step{text.String(), n})
		text.Reset()
	}
}
