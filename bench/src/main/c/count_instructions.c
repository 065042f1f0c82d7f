// Counts the instructions that a thread runs outside the kernel between its next two calls of sched_yield, by stepping
// through them. It needs no performance counter, which a virtual machine may lack. Instructions.java starts it.
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ptrace.h>
#include <sys/reg.h>
#include <sys/syscall.h>
#include <sys/wait.h>

enum { TRAP_FLAG = 0x100 };
static pid_t thread;

static void check(bool succeeded) {
    if (succeeded) return;
    perror("Cannot trace the thread, which needs root");
    exit(1);
}

// Lets the thread go on to its next stop. Returns the system call that it is in there, or -1.
static long resume(int request) {
    int status, signal = 0;
    do {
        check(ptrace(request, thread, 0, signal) == 0 && waitpid(thread, &status, __WALL) > 0 && WIFSTOPPED(status));
        signal = WSTOPSIG(status);
    } while (signal != SIGTRAP);
    return ptrace(PTRACE_PEEKUSER, thread, ORIG_RAX * sizeof(long), 0);
}

int main(int argc, char **argv) {
    thread = argc == 2 ? atoi(argv[1]) : 0;
    if (thread < 1) {
        fprintf(stderr, "Usage: %s THREAD_ID\n", argv[0]);
        return 2;
    }
    check(ptrace(PTRACE_SEIZE, thread, 0, 0) == 0 && ptrace(PTRACE_INTERRUPT, thread, 0, 0) == 0);
    check(waitpid(thread, NULL, __WALL) > 0);
    puts("Attached.");
    fflush(stdout);

    while (resume(PTRACE_SYSCALL) != SYS_sched_yield) {}
    resume(PTRACE_SYSCALL); // to that call's end
    long instructions = 0, calls = 0;
    for (long call; (call = resume(PTRACE_SINGLESTEP)) != SYS_sched_yield; instructions++) {
        calls += call >= 0;
    }
    printf("%ld instructions, %ld system calls\n", instructions, calls);
    // Stepping through a pushf and a popf leaves the trap flag set for good, which would kill the process.
    const long flags = ptrace(PTRACE_PEEKUSER, thread, EFLAGS * sizeof(long), 0) & ~TRAP_FLAG;
    check(ptrace(PTRACE_POKEUSER, thread, EFLAGS * sizeof(long), flags) == 0 && ptrace(PTRACE_DETACH, thread, 0, 0) == 0);
    return 0;
}
