package rulefile

import (
	"strconv"
	"strings"
)

// WholeNumber reads an integer, also as a spreadsheet saves it: "10.0" or "10,00". Three
// zeros are refused, because "1.000" may be one or a thousand.
func WholeNumber(text string) (int, bool) {
	if i := strings.IndexAny(text, ".,"); i >= 0 {
		if zeros := text[i+1:]; zeros == "" || len(zeros) == 3 || strings.Trim(zeros, "0") != "" {
			return 0, false
		}
		text = text[:i]
	}
	n, err := strconv.Atoi(text)
	return n, err == nil
}
