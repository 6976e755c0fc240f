package rulefile

import (
	"errors"
	"strings"
)

// maxCellLines bounds how far an open quote is followed.
const maxCellLines = 100

var errUnclosed = errors.New("a quote is not closed; close it, and double any quote within the cell")

// splitRow appends the trimmed cells of one row. It is not encoding/csv, which
// refuses spaces around a quoted cell and cannot share lines with a Scanner.
func splitRow(cells []string, text string, separator byte) ([]string, error) {
	for {
		end := strings.IndexByte(text, separator)
		if end < 0 {
			end = len(text)
		}
		cell := Trim(text[:end])
		if strings.HasPrefix(cell, `"`) {
			var closed bool
			if cell, text, closed = cutQuoted(text[strings.IndexByte(text, '"')+1:]); !closed {
				return cells, errUnclosed
			}
			if end = strings.IndexByte(text, separator); end < 0 {
				end = len(text)
			}
			if Trim(text[:end]) != "" {
				return cells, errors.New("text follows a closing quote; double any quote within the cell")
			}
		}
		if cells = append(cells, Trim(cell)); end == len(text) {
			return cells, nil
		}
		text = text[end+1:]
	}
}

func cutQuoted(text string) (cell, rest string, closed bool) {
	for i := 0; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i+1:], `"`) {
			return strings.ReplaceAll(text[:i], `""`, `"`), text[i+1:], true
		}
		i++
	}
	return "", "", false
}
