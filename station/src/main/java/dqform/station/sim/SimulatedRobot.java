package dqform.station.sim;

import dqform.control.Controller;
import dqform.control.Inputs;
import dqform.station.judge.Actual;

/** A robot in virtual time: the firmware's controller, and the physics that stands in for its sensors and drives. */
interface SimulatedRobot {
    Inputs inputs();

    Controller controller();

    /** Of its loop. */
    double periodS();

    /** Fills the inputs that its sensors would. */
    void sense(double nowS);

    /** Moves for one period under the controller's command. */
    void act(double nowS);

    Actual actual();
}
