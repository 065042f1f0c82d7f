package dqform.station.emulator;

import dqform.station.emulator.Variant.Trait;
import java.nio.ByteBuffer;
import java.util.List;

/** A drive as the bus sees it: joins its process data and mailbox to a slave controller. */
final class DriveSlave extends Slave {
    private final Drive drive;
    private final Tmcl tmcl;
    private final Mailbox mailbox;
    private final ByteBuffer outputs;
    private final ByteBuffer inputs;
    private final boolean staysOnBus;
    private final boolean timeoutDropsState;

    DriveSlave(Drive drive, Tmcl tmcl, Variant variant, Tally tally) {
        super(drive.axis.name(variant), drive.axis.product(), Channel.ofDrive(variant), variant, tally);
        this.drive = drive;
        this.tmcl = tmcl;
        final List<Channel> channels = Channel.ofDrive(variant);
        mailbox = new Mailbox(esc, channels, tmcl);
        outputs = esc.buffer(channels.get(Channel.OUTPUTS));
        inputs = esc.buffer(channels.get(Channel.INPUTS));
        staysOnBus = variant.has(Trait.STAYS_ON_BUS);
        timeoutDropsState = variant.has(Trait.TIMEOUT_DROPS_STATE);
    }

    void setMotorPower(boolean on) {
        if (on == drive.isPowered()) return;
        drive.setPowered(on);
        tmcl.restart();
        if (!staysOnBus) {
            esc.reset();
            stateMachine.reset();
            mailbox.reset();
        }
    }

    @Override
    boolean isOnBus() {
        return staysOnBus || drive.isPowered();
    }

    @Override
    void step(long nanos) {
        final int before = stateMachine.state();
        super.step(nanos);
        if (stateMachine.state() == StateMachine.OP && before != StateMachine.OP) drive.feedWatchdog();
        drive.step(nanos);
        if (timeoutDropsState && drive.isStarved()) stateMachine.watchdogExpired();
        if (stateMachine.state() >= StateMachine.PRE_OP) mailbox.step(nanos);
        if (stateMachine.state() >= StateMachine.SAFE_OP) drive.report(inputs);
    }

    @Override
    boolean afterFrame() {
        if (stateMachine.state() == StateMachine.INIT) mailbox.reset();
        if (!esc.syncManager(Channel.OUTPUTS).takeWritten()) return false;
        stateMachine.outputsArrived();
        if (stateMachine.state() == StateMachine.OP) {
            drive.feedWatchdog();
            drive.command(outputs.get(4), outputs.getInt(0));
        }
        return true;
    }
}
