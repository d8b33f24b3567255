/* A made-up pump controller, for the manual's example of counting lines. */
#include "motor.h"

int main(void)
{
    for (;;)
        motor_set_speed(alarm_is_on() ? 0 : 40);
}
