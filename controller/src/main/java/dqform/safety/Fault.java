package dqform.safety;

import static dqform.safety.Action.HOLD;
import static dqform.safety.Action.LATCH;
import static dqform.safety.Action.REFUSE;
import static dqform.safety.Action.WAIT;
import static dqform.safety.Action.WARN;

/**
 * The table from faults to actions. Of several faults the first listed is given as the reason, so causes come before
 * their effects. The order is part of the packet and recording formats.
 */
public enum Fault {
    NONE(WARN),
    SHUTTING_DOWN(LATCH),
    NOT_FINITE(LATCH),
    STOPPED(LATCH),
    RESTARTED(LATCH),
    DRIVE_FAULT(LATCH),
    JOINT_NOT_FOLLOWING(LATCH),
    BASE_NOT_FOLLOWING(LATCH),
    GEOFENCE(LATCH),
    BLOCKED_BY_ROBOT(LATCH),
    BLOCKED_BY_OBSTACLE(LATCH),
    BLOCKED_BY_ARENA(LATCH),
    BLOCKED_BY_FLOOR(LATCH),
    BLOCKED_BY_OWN_BASE(LATCH),
    BLOCKED_BY_JOINT_LIMIT(LATCH),
    OUT_OF_REACH(LATCH),
    GRIP_ERROR(LATCH),
    LOOP_STALLED(HOLD),
    BUS_SILENT(HOLD),
    NOT_HOMED(HOLD),
    // From here on, a fault does not keep the arm from parking, or the base from being calibrated.
    BATTERY_EMPTY(HOLD),
    POSE_IMPLAUSIBLE(HOLD),
    POSE_SILENT(HOLD),
    NEIGHBOUR_SILENT(HOLD),
    STATION_SILENT(HOLD),
    TEAMMATE_HOLDS(WAIT),
    STATION_HOLDS(WAIT),
    BATTERY_LOW(REFUSE),
    BATTERY_WARNING(WARN);

    private static final Fault[] ALL = values();

    public final Action action;

    Fault(Action action) {
        this.action = action;
    }

    /** This fault in a set of them. */
    public long bit() {
        return 1L << ordinal();
    }

    /** The first of a set, or {@link #NONE}. */
    public static Fault first(long faults) {
        return faults == 0 ? NONE : ALL[Long.numberOfTrailingZeros(faults)];
    }

    /** The set of faults whose action is this one or graver. */
    public static long atLeast(Action action) {
        long faults = 0;
        for (Fault fault : ALL) {
            if (fault.action.compareTo(action) >= 0) faults |= fault.bit();
        }
        return faults;
    }
}
