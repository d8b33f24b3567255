/* Made up. */
static int speed;

void motor_set_speed(int percent)
{
    speed = percent;
    if (speed > 100)
        speed = 100;
}
