package dqform.control;

import dqform.safety.Fault;
import dqform.safety.Supervisor;
import dqform.tape.Tape;
import dqform.tape.Taped;

/** Judges the two 12 V lead-acid blocks by their voltage, as the vendor's monitor does. */
public final class Battery implements Taped {
    private static final double MAINS_V = 18, EMPTY_V = 18, FULL_V = 25, WEAK_BLOCK_V = 9;
    /** A sag under load, or one garbled reading, is over sooner than this. */
    private static final double SAG_S = 3;
    /** A reading must rise by this much to count, so that one that trembles at a level is reported once. */
    private static final double BACKLASH_V = 0.1;

    private final Tolerances tolerances;
    private double block1V, block2V, chargedS;
    private boolean empty;

    Battery(Tolerances tolerances) {
        this.tolerances = tolerances;
    }

    public static double percent(double block1V, double block2V) {
        return Math.max(0, Math.min(100, 100 * (block1V + block2V - EMPTY_V) / (FULL_V - EMPTY_V)));
    }

    public static boolean isOnMains(double supplyV) {
        return supplyV > MAINS_V;
    }

    public static boolean hasWeakBlock(double block1V, double block2V) {
        return Math.min(block1V, block2V) < WEAK_BLOCK_V;
    }

    void check(Inputs inputs, Supervisor supervisor) {
        if (isOnMains(inputs.supplyV)) {
            chargedS = inputs.timeS;
            empty = false;
            return;
        }
        // While the board is not heard, its last word stands.
        if (inputs.battery1V + inputs.battery2V > 0) {
            block1V = steadied(block1V, inputs.battery1V);
            block2V = steadied(block2V, inputs.battery2V);
        }
        final boolean known = block1V + block2V > 0;
        final double percent = known ? percent(block1V, block2V) : 100;
        final double refusePercent = tolerances.batteryRefusePercent(), warnPercent = tolerances.batteryWarnPercent();
        // The blocks recover a little at rest, which must not start the robot again.
        if (percent >= (empty ? refusePercent : tolerances.batteryHoldPercent())) chargedS = inputs.timeS;
        empty = inputs.timeS - chargedS > SAG_S;
        if (empty) supervisor.raise(Fault.BATTERY_EMPTY, percent, tolerances.batteryHoldPercent(), 0);
        if (percent < refusePercent) supervisor.raise(Fault.BATTERY_LOW, percent, refusePercent, 0);
        if (percent < warnPercent) supervisor.raise(Fault.BATTERY_WARNING, percent, warnPercent, 0);
        if (known && hasWeakBlock(block1V, block2V)) {
            supervisor.raise(Fault.BATTERY_WARNING, Math.min(block1V, block2V), WEAK_BLOCK_V, 1);
        }
    }

    private static double steadied(double lastV, double readV) {
        return readV < lastV || readV > lastV + BACKLASH_V ? readV : lastV;
    }

    @Override
    public void tape(Tape tape) {
        block1V = tape.field("block1_v", block1V);
        block2V = tape.field("block2_v", block2V);
        chargedS = tape.field("charged_s", chargedS);
        empty = tape.field("battery_empty", empty);
    }
}
