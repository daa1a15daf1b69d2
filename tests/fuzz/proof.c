/* The proof checker. An input is a problem, a proof and perhaps a cluster file, with @ between
 * them. Its first byte gives the route options. */
#include "verify/verify.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size)
        return 0;
    struct verify_request request = {.start = data[0] & 1,
                                     .end = data[0] & 2,
                                     .is_path = data[0] & 4,
                                     .has_visits = data[0] & 8,
                                     .visits = 3,
                                     .memory_limit = 1 << 22};
    struct verify_input *inputs[] = {&request.problem, &request.proof, &request.clusters};
    const char *at = (const char *)data + 1, *end = (const char *)data + size;
    for (int i = 0; i < 2 || (i < 3 && at < end); i++) {
        const char *stop = memchr(at, '@', (size_t)(end - at));
        *inputs[i] = (struct verify_input){"input", at, (size_t)((stop ? stop : end) - at)};
        at = stop ? stop + 1 : end;
    }
    struct verdict verdict = verify(&request);
    if (verdict.status == VERIFY_HOLDS ? verdict.bound > verdict.cost : !*verdict.reason)
        abort();
    return 0;
}
