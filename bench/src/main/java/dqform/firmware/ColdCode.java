package dqform.firmware;

import dqform.config.BadInputException;
import dqform.control.Status;
import dqform.linux.RealTime;
import dqform.safety.Fault;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What the first time costs. A fresh JVM takes the real cycle through arming and every mode and fault, at 1 kHz, and then
 * does so again. It lists the cycles that took the most processor time. With the argument {@code unrehearsed} it leaves
 * out the firmware's warm-up.
 */
public final class ColdCode {
    private static final int LISTED = 3;

    private record Lap(int cycle, long micros, Enum<?> mode, Enum<?> cause) {}

    private ColdCode() {}

    public static void main(String[] arguments) throws BadInputException, IOException, InterruptedException {
        if (!List.of(arguments).contains("unrehearsed")) Rehearsal.run();
        final List<Lap> first = play(), second = play();
        System.out.println("Of " + first.size() + " cycles, the slowest the first time:");
        first.stream().limit(LISTED).forEach(System.out::println);
        System.out.println("And the second time:");
        second.stream().limit(LISTED).forEach(System.out::println);
    }

    private static List<Lap> play() throws BadInputException, IOException, InterruptedException {
        final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        final List<Lap> laps = new ArrayList<>();
        try (Workbench bench = new Workbench("none", Rehearsal.understudy().rateHz())) {
            final Script script = new Script(bench.mind, bench.key, Workbench.NEIGHBOURS, bench);
            final Cycle cycle = bench.cycle(script);
            final Status status = bench.mind.controller.status;
            System.gc();
            RealTime.lockMemory();
            RealTime.raisePriority(Loop.PRIORITY);
            cycle.turn(System.nanoTime(), 0); // as in the loop, the first links its native calls
            while (script.advance()) {
                bench.tell(script.troupe, cycle);
                script.play();
                if (script.isShutDown()) cycle.shutDown();
                Thread.sleep(1);
                final long beforeNanos = threads.getCurrentThreadCpuTime();
                cycle.turn(System.nanoTime(), script.timeS);
                final long nanos = threads.getCurrentThreadCpuTime() - beforeNanos;
                laps.add(new Lap(laps.size() + 1, nanos / 1000, status.mode, status.cause));
            }
            if (Long.bitCount(script.faults) < Fault.values().length - 1) {
                throw new IllegalStateException("A fault did not come up");
            }
        }
        laps.sort(Comparator.comparingLong(Lap::micros).reversed());
        return laps;
    }
}
