package dqform.firmware;

import dqform.config.BadInputException;
import dqform.control.Mode;
import dqform.station.timing.EmulatorProcess;
import dqform.youbot.YouBot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Has {@code count_instructions.c}, given as the argument, step through the ten 500 Hz cycles from one round of packets
 * to the next. The first five each bring one signed packet, the first and the sixth a Vicon pose, and one sends the status.
 */
public final class Instructions {
    private static final int RATE_HZ = 500, ROUND = 10, WARM_UP = 1000 * ROUND;
    /** A stepped cycle takes seconds, which makes the next ones record a keyframe. These many pass before the next. */
    private static final int STRIDE = 10 * ROUND + 1;

    private Instructions() {}

    @SuppressWarnings("ThreadPriorityCheck") // the yields are the marks that the counter looks for
    public static void main(String[] arguments) throws BadInputException, IOException, InterruptedException {
        final String thread = Files.readSymbolicLink(Path.of("/proc/thread-self"))
                .getFileName()
                .toString();
        try (EmulatorProcess emulator = new EmulatorProcess();
                Workbench bench = new Workbench(emulator.bus(), RATE_HZ);
                YouBot drives = new YouBot(bench.mind.robot.drives())) {
            final Dummy body = new Dummy(bench.mind.robot.model().readyRad());
            final Troupe troupe = new Troupe(bench.mind.robot, bench.key, Workbench.NEIGHBOURS, body, bench);
            final Restraint restraint = new Restraint(bench.mind, body, bench.stopwatch, Double.MAX_VALUE);
            final Cycle cycle = bench.cycle(restraint.before(Drives.of(drives)));
            Rehearsal.run();
            for (int count = 0; count < WARM_UP + ROUND * STRIDE; count++) {
                final double nowS = bench.mind.inputs.timeS;
                final int phase = count % ROUND;
                bench.tell(troupe, cycle);
                troupe.lean(nowS);
                if (phase % (ROUND / 2) == 0) troupe.film(0);
                if (phase < Workbench.NEIGHBOURS) troupe.answer(phase, false, nowS);
                if (phase == Workbench.NEIGHBOURS) troupe.order(nowS);
                Thread.sleep(1);

                final boolean counted = count >= WARM_UP && (count - WARM_UP) % STRIDE == 0;
                final Process counter = counted ? attach(arguments[0], thread) : null;
                final long dueNanos = System.nanoTime();
                Thread.yield();
                cycle.turn(dueNanos, (count + 1.0) / RATE_HZ);
                Thread.yield();
                if (counter == null) continue;
                if (counter.waitFor() != 0 || bench.mind.controller.status.mode != Mode.RUNNING) {
                    throw new IllegalStateException("The count failed, or the law was not running");
                }
                System.out.println(
                        "Cycle " + phase + ": " + counter.inputReader().readLine());
            }
        }
    }

    private static Process attach(String program, String thread) throws IOException {
        final Process counter = new ProcessBuilder(program, thread)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        counter.inputReader().readLine();
        return counter;
    }
}
