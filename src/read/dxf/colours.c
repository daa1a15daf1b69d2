/* Computes the palette of index colours, and searches it. */
#include "read/dxf/colours.h"

#include "drawing/appearance.h"

#include <limits.h>
#include <stdlib.h>

enum { FIRST_HUE = 10, FIRST_GREY = 250, WHITE_RGB = 0xFFFFFF };

/* From 10 to 249 there are 24 hues, each in five shades, each full and pale. */
static int rgb_of(int index) {
    static const int basic[FIRST_HUE] = {0,        0xFF0000, 0xFFFF00,  0x00FF00, 0x00FFFF,
                                         0x0000FF, 0xFF00FF, WHITE_RGB, 0x808080, 0xC0C0C0},
                     shades[] = {255, 165, 127, 76, 38}, greys[] = {51, 91, 132, 173, 214, 255};
    if (index < FIRST_HUE)
        return basic[index];
    if (index >= FIRST_GREY)
        return 0x010101 * greys[index - FIRST_GREY];
    int hue = index / 10 - 1, rgb = 0;
    for (int primary = 0; primary < 24; primary += 8) {
        int quarters = 8 - abs((hue - primary + 36) % 24 - 12);
        quarters = quarters < 0 ? 0 : quarters > 4 ? 4 : quarters;
        rgb = rgb << 8 | shades[index % 10 / 2] * (index % 2 ? 4 + quarters : 2 * quarters) / 8;
    }
    return rgb;
}

/* White stands for black too: it is whichever the background is not. */
static int distance_to(int index, int rgb) {
    int other = index == WHITE && (rgb & 0xFF) < 0x80 ? 0 : rgb_of(index), sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        int difference = (rgb >> shift & 0xFF) - (other >> shift & 0xFF);
        sum += difference * difference;
    }
    return sum;
}

int colour_index(int colour) {
    int nearest = colour, least = INT_MAX;
    for (int index = 1; index < COLOUR_INDEXES && colour >= TRUE_COLOUR && least > 0; index++) {
        int distance = distance_to(index, colour - TRUE_COLOUR);
        if (distance < least) {
            least = distance;
            nearest = index;
        }
    }
    return nearest;
}

bool colour_is_exact(int colour) {
    return colour < TRUE_COLOUR || distance_to(colour_index(colour), colour - TRUE_COLOUR) == 0;
}

/* Black as a true colour is no other colour than index 7, but black and white are two. */
static bool differ(int a, int b) {
    return a != b &&
           ((a >= TRUE_COLOUR && b >= TRUE_COLOUR) || !colour_is_exact(a) || !colour_is_exact(b));
}

int colour_use(struct colour_uses *uses, int colour) {
    if (colour == uses->last)
        return uses->last_index;
    int index = uses->last_index = colour_index(uses->last = colour);
    if (!uses->first[index])
        uses->first[index] = colour;
    else if (!uses->other[index] && differ(uses->first[index], colour))
        uses->other[index] = colour;
    return index;
}
