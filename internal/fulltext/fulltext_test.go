package fulltext

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// onePage is a PDF whose page has the given drawing commands.
func onePage(commands string) string {
	out, table := "%PDF-1.4\n", "xref\n0 6\n0000000000 65535 f \n"
	for i, object := range []string{
		"<< /Type /Catalog /Pages 2 0 R >>",
		"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
		"<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources << /Font << /F1 5 0 R >> >> >>",
		fmt.Sprintf("<< /Length %d >>\nstream\n%s\nendstream", len(commands), commands),
		"<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding /FirstChar 32 /LastChar 126 /Widths [" +
			strings.Repeat("600 ", 95) + "] >>",
	} {
		table += fmt.Sprintf("%010d 00000 n \n", len(out))
		out += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return out + table + fmt.Sprintf("trailer\n<< /Size 6 /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n", len(out))
}

func read(t *testing.T, content string) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "paper")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return ReadFile(path, "")
}

func TestAPDFGetsItsSpacesAndLineEndsBack(t *testing.T) {
	text, err := read(t, onePage("BT /F1 10 Tf 50 700 Td [(Soil) -400 (ero) 20 (sion)] TJ 0 -12 Td (in Kenya) Tj ET"))
	if want := "Soil erosion\nin Kenya\n\n"; err != nil || text != want {
		t.Errorf("got %q, %v; want %q", text, err, want)
	}
}

func TestPlainTextIsDecoded(t *testing.T) {
	if text, err := read(t, "\xff\xfem\x00a\x00\xef\x00s\x00"); err != nil || text != "maïs" {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestUnreadableFilesAreRefusedWithARemedy(t *testing.T) {
	for content, want := range map[string]string{
		onePage("0 0 m 9 9 l S"):       "run OCR",
		onePage("BT ET")[:200]:         "damaged, cut off or locked",
		"PK\x03\x04\x14\x00\x00\x00ab": "paper: ",
	} {
		if _, err := read(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
