package dqform.firmware;

import dqform.control.Command;
import dqform.control.Feedback;
import dqform.youbot.YouBot;

/** What the cycle commands: the youBot, or a stand-in for it. The methods are those of {@link YouBot}. */
interface Drives {
    void send(Command command);

    long collect(long deadlineNanos, Feedback feedback);

    static Drives of(YouBot robot) {
        return new Drives() {
            @Override
            public void send(Command command) {
                robot.send(command);
            }

            @Override
            public long collect(long deadlineNanos, Feedback feedback) {
                return robot.collect(deadlineNanos, feedback);
            }
        };
    }
}
