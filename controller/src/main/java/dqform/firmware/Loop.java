package dqform.firmware;

import com.sun.management.ThreadMXBean;
import dqform.linux.RealTime;
import dqform.linux.Ticker;
import dqform.youbot.YouBot;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The real-time thread. However it ends, the motors are stopped first. */
final class Loop {
    /** Under the kernel's interrupt threads, which bring it its frames, and over everything else. */
    static final int PRIORITY = 49;

    private static final long END_MS = 5000;

    private final Cycle cycle;
    private final YouBot drives;
    private final long periodNanos, startNanos = System.nanoTime();
    private final Thread thread = new Thread(this::run, "dqform-loop");
    private final CompletableFuture<RealTime.Outcome> priority = new CompletableFuture<>();
    private volatile @Nullable Throwable crash;
    private volatile long allocatedBytes;

    Loop(Cycle cycle, YouBot drives, int rateHz) {
        this.cycle = cycle;
        this.drives = drives;
        periodNanos = 1_000_000_000L / rateHz;
    }

    /** Returns the scheduling policy that the thread got. */
    RealTime.Outcome start() {
        thread.start();
        return priority.join();
    }

    private void run() {
        try {
            final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            final Ticker ticker = new Ticker(periodNanos);
            priority.complete(RealTime.raisePriority(PRIORITY));
            boolean turning = turn(ticker); // the first cycle links its native calls
            cycle.stopwatch.start();
            final long before = threads.getCurrentThreadAllocatedBytes();
            while (turning) {
                turning = turn(ticker);
            }
            allocatedBytes = threads.getCurrentThreadAllocatedBytes() - before;
            cycle.stopwatch.stop();
        } catch (Throwable e) {
            crash = e;
        } finally {
            drives.stop();
            priority.complete(new RealTime.Outcome(false, "The loop did not start."));
        }
    }

    private boolean turn(Ticker ticker) {
        final long dueNanos = ticker.await();
        return cycle.turn(dueNanos, (System.nanoTime() - startNanos) / 1e9);
    }

    boolean isTurning() {
        return thread.isAlive();
    }

    /** Brakes, and waits for the thread. */
    void end() {
        cycle.shutDown();
        try {
            thread.join(END_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Nullable
    Throwable crash() {
        return crash;
    }

    /** By the thread, from its second cycle to its last. It is known once the thread has ended. */
    long allocatedBytes() {
        return allocatedBytes;
    }
}
