package dqform.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ControlStepTest {
    @Test
    void theBaselineSolvesTheSameProblem() {
        ControlStep ours = new ControlStep(), theirs = new ControlStep();
        for (int i = 0; i < 256; i++) {
            assertThat(ours.dqform()).doesNotContain(0).containsExactly(theirs.ejml(), within(1e-9));
        }
    }
}
