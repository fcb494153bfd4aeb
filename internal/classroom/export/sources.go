package export

import (
	"archive/zip"
	"cmp"
	"context"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"

	"molinete/internal/classroom"
	"molinete/internal/classroom/plain"
	"molinete/internal/store"
)

// Sources writes a zip of every attempt's source, as NN-assignment/NNN-student/NN-status.c.
func Sources(ctx context.Context, to io.Writer, school *classroom.School, ledger *classroom.Ledger) error {
	archive := zip.NewWriter(to)
	for i, a := range ledger.Assignments {
		for j, student := range ledger.Students {
			for k, attempt := range ledger.Of(student.ID, a.ID) {
				name := fmt.Sprintf("%02d-%s/%03d-%s/%02d-%s.c", i+1, FileName(a.Title), j+1, FileName(student.Name), k+1, classroom.StatusOf(attempt))
				if err := addSource(ctx, archive, school, name, attempt); err != nil {
					return err
				}
			}
		}
	}
	return archive.Close()
}

func addSource(ctx context.Context, archive *zip.Writer, school *classroom.School, name string, attempt store.Attempt) error {
	work, _, err := school.AttemptDocuments(ctx, attempt.ID)
	if err != nil {
		return err
	}
	file, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Unix(attempt.MadeAt, 0)})
	if err == nil {
		_, err = io.WriteString(file, work.Source)
	}
	return err
}

var unsafe = regexp.MustCompile(`[^A-Za-z0-9]+`)

// FileName spells a name in letters, digits and hyphens that every file system takes.
func FileName(name string) string {
	const longest = 40
	name = unsafe.ReplaceAllString(plain.Unaccented(name), "-")
	return cmp.Or(strings.Trim(name[:min(len(name), longest)], "-"), "_")
}
