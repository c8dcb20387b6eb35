package lang

import (
	"slices"
	"strings"
)

// helpAbove returns the comment lines directly above a statement.
func (s *scanner) helpAbove(statement Span) string {
	end, _ := slices.BinarySearchFunc(s.comments, statement.Start, func(c Span, offset int) int { return c.Start - offset })
	start, below := end, statement
	for start > 0 && startsLine(s.comments[start-1]) && adjacent(s.comments[start-1], below) {
		start--
		below = s.comments[start]
	}
	return commentText(s.comments[start:end])
}

// fileHelp returns the comment lines at the top of a file, unless they are the help of a def.
func fileHelp(f *File) string {
	if len(f.Comments) == 0 || strings.TrimSpace(f.Source.Text[:f.Comments[0].Start]) != "" {
		return ""
	}
	end := 1
	for end < len(f.Comments) && adjacent(f.Comments[end-1], f.Comments[end]) {
		end++
	}
	if len(f.Stmts) > 0 {
		if def, ok := f.Stmts[0].(*Def); ok && adjacent(f.Comments[end-1], def.span) {
			return ""
		}
	}
	return commentText(f.Comments[:end])
}

// startsLine reports whether only white space stands before s on its line.
func startsLine(s Span) bool {
	before := strings.TrimRight(s.Source.Text[:s.Start], " \t\u00a0")
	return before == "" || before[len(before)-1] == '\n'
}

// adjacent reports whether below starts the line after above.
func adjacent(above, below Span) bool {
	return above.End < below.Start && strings.Trim(above.Source.Text[above.End:below.Start], " \t\u00a0") == "\n"
}

// commentText joins comments, without their marks and the one space after each mark.
func commentText(comments []Span) string {
	var lines []string
	for _, c := range comments {
		block := strings.Split(c.Text(), "\n")
		if len(block) > 1 {
			lines = append(lines, block[1:len(block)-1]...)
		} else {
			lines = append(lines, strings.TrimPrefix(strings.TrimLeft(block[0], "#%"), " "))
		}
	}
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " \t")
	}
	return strings.Trim(strings.Join(lines, "\n"), "\n")
}
