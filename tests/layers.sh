#!/bin/sh
# Fails if a folder of src includes from one below it, or if a file has no opening comment.
# The proof checker must share no code with the solver, and stay short enough to read.
set -eu
cd "$(dirname "$0")/../src"
find . -name '*.[ch]' | sed 's|^\./||' | sort | xargs awk '
    BEGIN {
        count = split("base model drawing proof heuristic lp bound search io solve api cli verify", folders)
        for (i = 1; i <= count; i++) rank[folders[i]] = i
    }
    function top_of(path) { sub("/.*", "", path); return path }
    function folder_of(path) { sub("/[^/]*$", "", path); return path }
    function fault(why) { print "src/" FILENAME ":" FNR ": " why; faults++ }
    FNR == 1 && !/^\/\*/ { fault("the first line must say what the file is for") }
    FNR == 1 && !(top_of(FILENAME) in rank) { fault("tests/layers.sh does not list this folder") }
    FILENAME ~ "^verify/" && ++verify_lines == 2751 { fault("the proof checker has more than 2,750 lines") }
    FILENAME ~ "^verify/" && /^#include/ && (/pcbnb\.h/ || (/\// && !/<sys\//)) { fault("verify may include only its own headers") }
    /^#include ".*\// {
        own = folder_of(FILENAME); other = $2; gsub("\"", "", other); other = folder_of(other)
        is_apart = own == "cli" || other == "verify" || (own ~ "^search/" && other ~ "^search/") ||
            (own == "lp/simplex" && other != "base") || (other ~ "^drawing" && own !~ "^(drawing|io|api)")
        if (other != own && (is_apart || rank[top_of(other)] > rank[top_of(own)])) fault(own " may not include from " other)
    }
    END { exit faults > 0 }'
