/* The words of a proof while they are being put together. */
#ifndef PROOF_TEXT_H
#define PROOF_TEXT_H

#include "base/memory.h"

#include <stdint.h>

/* It stands for a cut's number, or for the words of a definition. */
enum { REFERENCE_MARK = '#' };

/* Its memory counts against no limit, since a solve that has used all of that must still be proved.
 * A failure shows in the arena. It must not be moved. */
struct proof_text {
    struct budget budget;
    struct arena arena;
    char *chars;
    size_t size;
    uint64_t *references; /* one for each mark */
    int reference_count;
};

void proof_text_open(struct proof_text *text);

/* Each is set apart from what came before. */
void proof_words(struct proof_text *text, const char *words);
void proof_number(struct proof_text *text, int64_t number);
void proof_range(struct proof_text *text, int first, int last);
void proof_reference(struct proof_text *text, uint64_t id);

uint64_t proof_text_hash(const struct proof_text *text);

#endif
