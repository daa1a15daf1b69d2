/* Linked with --wrap=machine_cpus, it makes the command start 16 workers on any machine. */

/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's name */
int __wrap_machine_cpus(void) {
    return 16;
}
