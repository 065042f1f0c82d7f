package dqform.station.emulator;

import dqform.station.emulator.Variant.Trait;
import java.util.List;

/** A station on the bus. As it stands it is a power board, which has a state and nothing more. */
class Slave {
    final Esc esc;
    final StateMachine stateMachine;

    Slave(String name, int product, List<Channel> channels, Variant variant, Tally tally) {
        final boolean mirrors = channels.isEmpty() && variant.has(Trait.MIRRORING_BOARDS);
        esc = new Esc(Sii.image(name, product, channels, variant), variant);
        stateMachine = new StateMachine(esc, channels, mirrors, tally);
    }

    boolean isOnBus() {
        return true;
    }

    void step(long nanos) {
        esc.step(nanos);
        stateMachine.step(nanos);
    }

    /** Lets the firmware see what a frame has left in its buffers. Says whether that included outputs. */
    boolean afterFrame() {
        return false;
    }
}
