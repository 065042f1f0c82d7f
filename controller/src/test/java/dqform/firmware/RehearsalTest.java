package dqform.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import dqform.control.Mode;
import dqform.safety.Fault;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RehearsalTest {
    @Test
    void itReachesEveryModeAndEveryFault() {
        Script script = Rehearsal.run();
        assertThat(missed(script))
                .as("a new mode or fault needs a scene in Script")
                .isEmpty();
        assertThat(script.timeS).as("virtual seconds, which start-up pays for").isLessThan(120);
    }

    static List<Enum<?>> missed(Script script) {
        return Stream.<Enum<?>>concat(
                        Stream.of(Mode.values()).filter(mode -> (script.modes >> mode.ordinal() & 1) == 0),
                        Stream.of(Fault.values()).skip(1).filter(fault -> (script.faults & fault.bit()) == 0))
                .toList();
    }
}
