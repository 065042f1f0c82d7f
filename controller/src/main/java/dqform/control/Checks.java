package dqform.control;

import dqform.safety.Fault;
import dqform.safety.Supervisor;
import dqform.tape.Tape;
import dqform.tape.Taped;

/** The checks that do not depend on the robot's mechanics: its bus, its battery and its team. */
final class Checks implements Taped {
    /** After a resume, the drives get this long to clear their flags. The robot is still holding then. */
    private static final double CLEARING_S = Supervisor.CALM_S / 2;

    private static final double MAINS_V = 18, EMPTY_V = 18, FULL_V = 25, WEAK_BLOCK_V = 9;

    /** A sag under load, or one garbled reading, is over sooner than this. */
    private static final double SAG_S = 3;

    private final Tolerances tolerances;
    private double answeredS = Heard.NEVER_S, resumedS = Heard.NEVER_S, chargedS;
    private boolean batteryEmpty;

    Checks(Tolerances tolerances) {
        this.tolerances = tolerances;
    }

    void resume(double nowS) {
        resumedS = nowS;
    }

    void drives(Inputs inputs, Supervisor supervisor) {
        final Feedback drives = inputs.drives;
        if (drives.answered) answeredS = inputs.timeS;
        final double silentS = inputs.timeS - answeredS;
        if (silentS > tolerances.busS() || drives.stage == Feedback.Stage.ABSENT) {
            supervisor.raise(Fault.BUS_SILENT, silentS, tolerances.busS(), 0);
        } else if (!drives.homed) {
            supervisor.raise(Fault.NOT_HOMED);
        }
        if (drives.trouble != Feedback.Trouble.NONE && inputs.timeS - resumedS > CLEARING_S) {
            supervisor.raise(Fault.DRIVE_FAULT, drives.trouble.ordinal(), 0, drives.troubledDrive);
        }
    }

    void battery(Inputs inputs, Supervisor supervisor) {
        final double totalV = inputs.battery1V + inputs.battery2V;
        if (inputs.supplyV > MAINS_V) {
            chargedS = inputs.timeS;
            batteryEmpty = false;
        } else if (totalV > 0) {
            final double percent = Math.max(0, 100 * (totalV - EMPTY_V) / (FULL_V - EMPTY_V));
            final double refusePercent = tolerances.batteryRefusePercent();
            // Lead-acid blocks recover a little at rest, which must not start the robot again.
            if (percent >= (batteryEmpty ? refusePercent : tolerances.batteryHoldPercent())) chargedS = inputs.timeS;
            batteryEmpty = inputs.timeS - chargedS > SAG_S;
            if (batteryEmpty) supervisor.raise(Fault.BATTERY_EMPTY, percent, tolerances.batteryHoldPercent(), 0);
            if (percent < refusePercent) supervisor.raise(Fault.BATTERY_LOW, percent, refusePercent, 0);
            if (percent < tolerances.batteryWarnPercent()) {
                supervisor.raise(Fault.BATTERY_WARNING, percent, tolerances.batteryWarnPercent(), 0);
            }
            final double weakestV = Math.min(inputs.battery1V, inputs.battery2V);
            if (weakestV < WEAK_BLOCK_V) supervisor.raise(Fault.BATTERY_WARNING, weakestV, WEAK_BLOCK_V, 1);
        } else if (batteryEmpty) {
            supervisor.raise(Fault.BATTERY_EMPTY, 0, tolerances.batteryHoldPercent(), 0);
        }
    }

    boolean isStationSilent(Inputs inputs) {
        return inputs.timeS - inputs.orders.receivedS > tolerances.neighbourS();
    }

    void team(Inputs inputs, double armedS, Supervisor supervisor) {
        final Orders orders = inputs.orders.message;
        final double timeoutS = tolerances.neighbourS();
        if (!orders.carryOn) {
            supervisor.raiseAbove(Fault.STATION_SILENT, inputs.timeS - inputs.orders.receivedS, timeoutS, 0);
        }
        if (orders.phase == Orders.Phase.HOLD) supervisor.raise(Fault.STATION_HOLDS);
        for (int slot = 0; slot < orders.peers; slot++) {
            final Heard<Status> peer = inputs.peers.get(slot);
            final double silentS = inputs.timeS - Math.max(peer.receivedS, armedS);
            final Status status = peer.message;
            if (silentS > timeoutS) {
                supervisor.raise(Fault.NEIGHBOUR_SILENT, silentS, timeoutS, slot);
            } else if (status.run != orders.run
                    || Supervisor.holdsTeam(status.faults)
                    || (orders.phase == Orders.Phase.RUN && !status.ready)) {
                supervisor.raise(Fault.TEAMMATE_HOLDS, 0, 0, slot);
            }
        }
    }

    @Override
    public void tape(Tape tape) {
        answeredS = tape.field("bus_answered_s", answeredS);
        resumedS = tape.field("resumed_s", resumedS);
        chargedS = tape.field("charged_s", chargedS);
        batteryEmpty = tape.field("battery_empty", batteryEmpty);
    }
}
