package dqform.youbot;

import dqform.control.Command;
import dqform.control.Feedback;
import dqform.control.Feedback.Stage;
import dqform.control.Grip;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A youBot's base, arm and gripper on EtherCAT. The loop calls {@link #exchange} once a cycle, at 50 to 1000 Hz. All
 * that blocks happens on a {@link Keeper}'s thread, so a bus may come late, go away and come back.
 */
public final class YouBot implements AutoCloseable {
    /** After this long without an answer the drives are told to hold, in case they still hear. */
    private static final long BLIND_NANOS = 100_000_000;

    private static final long LOST_NANOS = 1_000_000_000;
    private static final long CLAIM_NANOS = 100_000_000, CLAIM_PAUSE_NANOS = 100_000;

    private final Sequencer sequencer;
    private final Encoders encoders;
    private final Loan loan = new Loan();
    private final Keeper keeper;
    /**
     * Keeps a {@link #stop} from another thread off the bus during an exchange. The loop never waits for it. An
     * AtomicBoolean would allocate on its first use.
     */
    private final AtomicInteger inUse = new AtomicInteger();

    private @Nullable Machine known;
    private long answeredNanos;
    private boolean missed;
    private volatile long lostFrames;

    /** Starts looking for the robot, and returns at once. The keeper inherits this thread's scheduling policy. */
    public YouBot(YouBotSettings settings) {
        Gearing gearing = new Gearing(settings);
        sequencer = new Sequencer(gearing);
        encoders = new Encoders(gearing);
        keeper = Keeper.start(settings, loan);
    }

    /**
     * Sends the command and fills the feedback from the reply. It allocates nothing, and returns at once while the bus
     * is absent.
     *
     * @param deadlineNanos the {@link System#nanoTime} at which to stop waiting for the reply
     */
    public void exchange(Command command, long deadlineNanos, Feedback feedback) {
        feedback.answered = false;
        Arrays.fill(feedback.baseTravel, 0);
        if (inUse.compareAndSet(0, 1)) {
            try {
                Machine machine = loan.machine();
                if (machine == null) {
                    sequencer.restart(Stage.ABSENT);
                } else {
                    cycle(machine, command, deadlineNanos, feedback);
                }
            } finally {
                inUse.lazySet(0);
            }
        }
        sequencer.report(feedback);
    }

    /** What the driver is waiting for and what to do about it, or nothing while it has the bus. For any thread. */
    public String problem() {
        return keeper.problem();
    }

    /** How many exchanges had no reply in time, or one with the wrong working counter. For any thread. */
    public long lostFrames() {
        return lostFrames;
    }

    /** A last resort for any thread: sends zero velocity a few times, within a few milliseconds. It never throws. */
    public void stop() {
        if (!claim()) return;
        halt();
        inUse.set(0);
    }

    /** Stops the motors and lets go of the bus. The drives' watchdogs then hold the arm where it is. */
    @Override
    public void close() {
        if (!claim()) return;
        halt();
        keeper.close();
        inUse.set(0);
    }

    @SuppressWarnings({"ReferenceEquality", "NonAtomicVolatileUpdate"}) // only the loop counts
    private void cycle(Machine machine, Command command, long deadlineNanos, Feedback feedback) {
        long nowNanos = System.nanoTime();
        Chain chain = machine.chain();
        boolean fresh = machine != known;
        if (fresh) {
            known = machine;
            answeredNanos = nowNanos;
            sequencer.restart(Stage.STANDBY);
        }
        // Decided before the frame, so that the last one tells the drives that still listen to hold.
        boolean leaving = chain.leftOp() || (missed && nowNanos - answeredNanos > LOST_NANOS);
        boolean blind = fresh || leaving || chain.broken() || nowNanos - answeredNanos > BLIND_NANOS;
        sequencer.command(machine, command, blind, nowNanos);
        feedback.answered = chain.exchange(nowNanos, deadlineNanos);
        missed = !feedback.answered;
        if (feedback.answered) {
            answeredNanos = nowNanos;
            encoders.addTravel(machine.drives(), feedback.baseTravel);
        } else {
            lostFrames++;
        }
        // The keeper's last inputs stand in for a first frame that is lost, so nothing is left of the bus before.
        if (feedback.answered || fresh) {
            sequencer.observe(machine, nowNanos);
            encoders.readArm(machine.drives(), feedback);
            feedback.gripper =
                    machine.gripper() == null ? Grip.UNSET : machine.gripper().grip();
        }
        if (leaving) {
            sequencer.restart(Stage.ABSENT);
            loan.giveBack();
        }
    }

    private boolean claim() {
        long startNanos = System.nanoTime();
        while (!inUse.compareAndSet(0, 1)) {
            if (System.nanoTime() - startNanos > CLAIM_NANOS) return false;
            LockSupport.parkNanos(CLAIM_PAUSE_NANOS);
        }
        return true;
    }

    private void halt() {
        Machine machine = loan.machine();
        if (machine != null) machine.chain().halt();
    }
}
