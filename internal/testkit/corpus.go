package testkit

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// CorpusVariable names the folder of public test data.
const CorpusVariable = "URLCLASSIFIER_CORPUS"

// Corpus returns a file of the public test data. It skips the test if the folder is not
// named, and fails it if the file is missing.
func Corpus(t testing.TB, name string) []byte {
	t.Helper()
	folder := os.Getenv(CorpusVariable)
	if folder == "" {
		t.Skipf("set %s to run this test on %s", CorpusVariable, name)
	}
	data, err := os.ReadFile(filepath.Join(folder, name)) //nolint:gosec // the tester names the folder
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// CorpusCases returns the elements of a JSON list, but for the strings, which are comments.
func CorpusCases[T any](t testing.TB, name string) (cases []T) {
	t.Helper()
	var elements []json.RawMessage
	if err := json.Unmarshal(Corpus(t, name), &elements); err != nil {
		t.Fatal(err)
	}
	for _, element := range elements {
		var c T
		if element[0] == '"' {
			continue
		}
		if err := json.Unmarshal(element, &c); err != nil {
			t.Fatalf("%s: %s: %v", name, element, err)
		}
		cases = append(cases, c)
	}
	return cases
}

// RealURLs returns the lines of real-urls.txt.
func RealURLs(t testing.TB) []string {
	t.Helper()
	text := strings.TrimPrefix(string(Corpus(t, "real-urls.txt")), "\ufeff")
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}

// JSONLines returns the strings of a file that has one on each line.
func JSONLines(data []byte) (texts []string, err error) {
	for decoder := json.NewDecoder(bytes.NewReader(data)); err == nil && decoder.More(); {
		var text string
		err = decoder.Decode(&text)
		texts = append(texts, text)
	}
	return texts, err
}

// Tool returns the path of a program. Without it the test is skipped, or fails in CI.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("install %s to run this test", name)
	}
	return path
}
