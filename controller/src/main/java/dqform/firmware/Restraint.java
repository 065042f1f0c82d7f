package dqform.firmware;

import dqform.control.Command;
import dqform.control.Feedback;
import dqform.control.Mode;
import org.HdrHistogram.Histogram;

/**
 * Stands between the cycle and the drives in a timing test. The drives get a frame in every cycle, but only ever a
 * command that is never written to: not enabled, not homing, no rate. The controller's own goes to a {@link Dummy}.
 * The test is timed from the cycle in which the robot arms.
 */
final class Restraint {
    /** From a Vicon datagram's sending until the frame that answers it has been sent, in nanoseconds. */
    final Histogram reaction = Stopwatch.histogram();

    /** When the oldest Vicon datagram that has not been answered was sent, or 0. */
    volatile long filmedNanos;

    volatile boolean begun, over;
    /** Counted during the test, for reading after it. */
    long runningCycles, lostFrames;

    private final Mind mind;
    private final Dummy body;
    private final Stopwatch stopwatch;
    private final double seconds;
    private final Command still;
    private final Feedback real;
    private double lastS, endS;

    Restraint(Mind mind, Dummy body, Stopwatch stopwatch, double seconds) {
        this.mind = mind;
        this.body = body;
        this.stopwatch = stopwatch;
        this.seconds = seconds;
        still = new Command(mind.body.rates());
        real = new Feedback(mind.inputs.drives.jointRad.length);
    }

    Drives before(Drives drives) {
        return new Drives() {
            @Override
            public void send(Command command) {
                drives.send(still);
                count(command.enable);
            }

            @Override
            public long collect(long deadlineNanos, Feedback feedback) {
                final long roundTripNanos = drives.collect(deadlineNanos, real);
                pretend(feedback);
                return roundTripNanos;
            }
        };
    }

    private void pretend(Feedback feedback) {
        final double nowS = mind.inputs.timeS;
        body.follow(mind.controller.command, nowS - lastS, feedback);
        lastS = nowS;
        feedback.homed = true;
        feedback.answered = real.answered;
        if (real.stage == Feedback.Stage.ABSENT) feedback.stage = real.stage;
    }

    private void count(boolean armed) {
        final double nowS = mind.inputs.timeS;
        if (!begun && armed) {
            begun = true;
            endS = nowS + seconds;
            stopwatch.start();
        } else if (begun && !over && nowS >= endS) {
            stopwatch.stop();
            over = true;
        }
        final boolean counting = begun && !over;
        if (counting && mind.controller.status.mode == Mode.RUNNING) runningCycles++;
        if (counting && !real.answered) lostFrames++;
        if (mind.inputs.isNew(mind.inputs.vicon) && filmedNanos != 0) {
            if (counting) Stopwatch.record(reaction, System.nanoTime() - filmedNanos);
            filmedNanos = 0;
        }
    }
}
