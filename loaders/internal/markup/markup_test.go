package markup

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
)

func fileOf(text string) *input.File { return &input.File{Name: "a.xml", Data: []byte(text)} }

func TestBothReadersFindTheSameAttribute(t *testing.T) {
	for attributes, want := range map[string]string{
		`name="u"`:                          "u",
		"x='1'\n NAME = 'say \"u\"'":        `say "u"`,
		`x="1"name=u`:                       "u",
		`flag name=a/b`:                     "a/b",
		`x="name='v'" name="a<b>/>"`:        "a<b>/>",
		`name="&lt;&#233;&#x3b1;&#59;"`:     "<éα;",
		"name=\"p&T\xe9 &notes; &amp;lt;\"": "p&Té &notes; &lt;",
		`surname="u"`:                       "",
	} {
		for _, end := range []string{"/>", "></a >"} {
			file := fileOf("<A " + attributes + end)
			root, err := Parse(file, Dialect{})
			require.NoError(t, err, attributes)
			assert.Equal(t, want, root.Attribute("name"))
			element, err := ElementAt(file, 0)
			require.NoError(t, err, attributes)
			assert.Equal(t, want, element.Attribute("name"))
		}
	}
}

func TestBothReadersFindTheSameText(t *testing.T) {
	for _, content := range []string{
		"1 2", "<!-- </a> -->1 2<!---->", "1<!-- 3\n -->2", "<![CDATA[1 2]]>", "1 <![CDATA[2]]> ", "<![CDATA[1]]><!-- 3 --> 2",
	} {
		text := `<?xml version="1.0"?><!DOCTYPE a [<!ELEMENT a ANY>]><!-- <a>0</a> --><a>` + content + "</a>"
		file := fileOf(text)
		original := file.Data
		clean := WithoutComments(file)
		element, err := ElementAt(clean, Find(clean.Data, 0, "a"))
		require.NoError(t, err, content)
		assert.Equal(t, []string{"1", "2"}, strings.Fields(string(clean.Data[element.Start:element.End])), content)
		root, err := Parse(file, Dialect{})
		require.NoError(t, err, content)
		assert.Equal(t, []string{"1", "2"}, strings.Fields(string(file.Data[root.Start:root.End])), content)
		assert.Equal(t, text, string(original))
		assert.Equal(t, "a", RootName(original))
	}
}

func TestRawTagEndsTheParse(t *testing.T) {
	const raw = "_\x00<!--</b>"
	file := fileOf("<!-- header --><x:a><b/><RAW>" + raw)
	original := &file.Data[0]
	root, err := Parse(file, Dialect{RawTag: "raw"})
	require.NoError(t, err)
	assert.Equal(t, "a", root.Name)
	assert.Equal(t, raw, string(file.Data[root.Child("raw").Start:root.Child("raw").End]))
	assert.Same(t, original, &file.Data[0], "a comment outside text needs no copy")
}

func TestParseErrors(t *testing.T) {
	for text, want := range map[string]string{
		"<?xml?>":                  ": the file holds no XML element",
		"<a>\n<b>\n</a>":           `:3: damaged XML: "b" is closed by "a"`,
		"<a>\n1 < 2</a>":           `:2: expected a tag, found "< 2</a>"`,
		"<a>\n<b <c/></a>":         `:2: expected a tag, found "<b <c/></a>"`,
		"<a>\n</a b>":              `:2: expected a tag, found "</a b>"`,
		"<a>\n<b x='1/></a>":       `:2: the file ends early: "<b" is not closed`,
		"<a>\n<!-- </a>":           `:2: the file ends early: "a" is not closed`,
		"<a>\n<![CDATA[</a>":       `:2: the file ends early: "a" is not closed`,
		"<a><b/>\n1</a>":           `:2: expected a tag, found "1</a>"`,
		"<a/><!---->\n<a/>":        `:2: expected the end of the file, found "<a/>"`,
		strings.Repeat("<a>", 101): ":1: the tags are nested more than 100 deep",
	} {
		_, err := Parse(fileOf(text), Dialect{RefuseStrayText: true})
		assert.EqualError(t, err, "a.xml"+want)
	}
}

func TestChildrenIgnoreDamageElsewhere(t *testing.T) {
	file := fileOf("<lists>1 < 2 <list><v/> text <vv>1</vv>\n<w></list>")
	list, err := ElementAt(file, Find(file.Data, 0, "LIST"))
	require.NoError(t, err)
	var names []string
	for child, failure := range Children(file, list) {
		names, err = append(names, child.Name), failure
	}
	assert.Equal(t, []string{"V", "VV", ""}, names)
	assert.EqualError(t, err, `a.xml:2: the tag "W" is not closed`)
}

func FuzzReaders(f *testing.F) {
	const seed = `<?xml?><!DOCTYPE a><a x="&lt;" y='1' z=2 w = "><!-- c -->" =><b/>1<![CDATA[2]]><!-- d -->3<c>4</c ></a>`
	for end := range len(seed) + 1 {
		f.Add(seed[:end])
	}
	f.Fuzz(func(t *testing.T, text string) {
		RootName([]byte(text))
		file := fileOf(text)
		if root, err := Parse(file, Dialect{RefuseStrayText: true}); err == nil {
			require.LessOrEqual(t, len(file.Data[root.Start:root.End]), len(text))
		}
		file = WithoutComments(fileOf(text))
		require.Equal(t, strings.Count(text, "\n"), strings.Count(string(file.Data), "\n"))
		if at := Find(file.Data, 0, "a"); at >= 0 {
			parent, _ := ElementAt(file, at)
			for child := range Children(file, parent) {
				child.Attribute("x")
			}
		}
	})
}
