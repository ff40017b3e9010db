/* Rust code must not change the floating-point environment, nor run under any but the default one. */

#include <fenv.h>

/* Calls `work` without the host's traps, rounding mode or flushing, and restores them with the host's flags. */
void motjvie_internal_in_default_environment(void (*work)(void *), void *argument) {
    fenv_t host;
    fegetenv(&host);
    fesetenv(FE_DFL_ENV);
    work(argument);
    fesetenv(&host);
}
