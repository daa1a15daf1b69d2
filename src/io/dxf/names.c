/* Decodes the names of layers and blocks, to show and match them. The file keeps its own bytes. */
#include "io/dxf/dxf.h"

#include <stdio.h>
#include <stdlib.h>

/* Before the 2007 version, the header names a code page, such as ANSI_1251 or DOS850. */
void begin_names(struct dxf *dxf) {
    const struct source *source = &dxf->scanner->source;
    const char *named = source->input.reading.encoding, *page = dxf->code_page;
    int version = dxf->document.version;
    char name[ENCODING_SIZE] = "CP1252";
    if (source->encoding.has_mark || *source->encoding.name ||
        (!named && (version >= DXF_2007 || (!version && !page))))
        return;
    if (page && (to_upper(*page) == 'A' || to_upper(*page) == 'D'))
        snprintf(name, sizeof name, "CP%s", page + strcspn(page, DIGITS));
    else if (page && *page && !text_same(page, "UNDEFINED"))
        snprintf(name, sizeof name, "%.*s", (int)strcspn(page, "/"), page);
    converter_open(&dxf->converter, named ? named : name, true);
}

/* Names that cannot be decoded must stay apart, so their bytes are spelt out. */
static void spell_bytes(const char *raw, char *to, size_t size) {
    for (size_t used = 0; *raw && used + sizeof "\\xFF" < size; raw++)
        used += (size_t)snprintf(to + used, size - used, *raw & 0x80 ? "\\x%X" : "%c", *raw & 0xFF);
}

struct name decoded(struct dxf *dxf, const char *raw) {
    struct name name;
    char text[4 * NAME_SIZE], *to = text;
    size_t left = strnlen(raw, sizeof text - 1), size = left;
    if (dxf->converter.is_open)
        size = converter_run(&dxf->converter, &(const char *){raw}, &left, true, text,
                             sizeof text - 1);
    else
        COPY(text, raw, size);
    text[size] = '\0';
    if (text_find_invalid(text))
        spell_bytes(raw, text, sizeof text);
    for (const char *from = text; *from;) {
        char digits[5] = "";
        if (strncmp(from, "\\U+", 3) == 0 && strspn(from + 3, DIGITS "ABCDEFabcdef") >= 4) {
            to += text_encode(to, (uint32_t)strtoul(memcpy(digits, from + 3, 4), NULL, 16));
            from += 7;
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
    text_clean(name.text, sizeof name.text, text);
    return name;
}
