/* R12 knows only 255 colours by index, so a true colour becomes the nearest of them. */
#ifndef READ_DXF_COLOURS_H
#define READ_DXF_COLOURS_H

#include <stdbool.h>

/* A colour is an index from 1 on, or else TRUE_COLOUR + 0xRRGGBB. */
enum { COLOUR_INDEXES = 256, TRUE_COLOUR = 1 << 24 };

int colour_index(int colour);

/* Whether it is an index, or a true colour that an index has exactly. */
bool colour_is_exact(int colour);

/* By index: the first colour that became it, and one that differs from that; or 0. */
struct colour_uses {
    int first[COLOUR_INDEXES], other[COLOUR_INDEXES];
    int last, last_index;
};

/* Notes that a piece has this colour, and returns its index. */
int colour_use(struct colour_uses *uses, int colour);

#endif
