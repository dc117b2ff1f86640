// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO expander for the test guest, in front of some of the board's lines.
 *
 * It has the PCF8574's ways. Reading a line sleeps. Any trigger is accepted,
 * but an interrupt comes only when a line has changed, in either direction, and
 * a change while the interrupt is disabled is lost.
 */
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/platform_device.h>

/* Two bytes on I2C at 100 kHz. */
#define EXPANDER_READ_US	200

struct expander {
	struct gpio_chip chip;
	struct gpio_descs *lines;
	unsigned long enabled;
	struct mutex lock;	/* guards @levels */
	unsigned long levels;
};

static unsigned long expander_read(struct expander *expander)
{
	struct gpio_descs *lines = expander->lines;
	unsigned long levels = 0;

	fsleep(EXPANDER_READ_US);
	gpiod_get_array_value_cansleep(lines->ndescs, lines->desc, lines->info, &levels);
	return levels;
}

static irqreturn_t expander_interrupt(int irq, void *data)
{
	struct expander *expander = data;
	unsigned long levels, changed, line;

	mutex_lock(&expander->lock);
	levels = expander_read(expander);
	changed = (levels ^ expander->levels) & READ_ONCE(expander->enabled);
	expander->levels = levels;
	mutex_unlock(&expander->lock);

	for_each_set_bit(line, &changed, expander->chip.ngpio)
		handle_nested_irq(irq_find_mapping(expander->chip.irq.domain, line));
	return IRQ_HANDLED;
}

static int expander_get(struct gpio_chip *chip, unsigned int line)
{
	return !!(expander_read(gpiochip_get_data(chip)) & BIT(line));
}

static int expander_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_IN;
}

static int expander_direction_input(struct gpio_chip *chip, unsigned int line)
{
	return 0;
}

static struct expander *irq_to_expander(struct irq_data *data)
{
	return gpiochip_get_data(irq_data_get_irq_chip_data(data));
}

static void expander_irq_enable(struct irq_data *data)
{
	struct expander *expander = irq_to_expander(data);

	gpiochip_enable_irq(&expander->chip, irqd_to_hwirq(data));
	set_bit(irqd_to_hwirq(data), &expander->enabled);
}

static void expander_irq_disable(struct irq_data *data)
{
	struct expander *expander = irq_to_expander(data);

	clear_bit(irqd_to_hwirq(data), &expander->enabled);
	gpiochip_disable_irq(&expander->chip, irqd_to_hwirq(data));
}

static int expander_irq_set_wake(struct irq_data *data, unsigned int on)
{
	struct gpio_desc *line = irq_to_expander(data)->lines->desc[irqd_to_hwirq(data)];

	return irq_set_irq_wake(gpiod_to_irq(line), on);
}

static const struct irq_chip expander_irq_chip = {
	.name = KBUILD_MODNAME,
	.irq_enable = expander_irq_enable,
	.irq_disable = expander_irq_disable,
	.irq_set_wake = expander_irq_set_wake,
	.flags = IRQCHIP_IMMUTABLE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static int expander_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct expander *expander;
	struct gpio_chip *chip;
	unsigned int line;
	int ret;

	expander = devm_kzalloc(dev, sizeof(*expander), GFP_KERNEL);
	if (!expander)
		return -ENOMEM;

	expander->lines = devm_gpiod_get_array(dev, "input", GPIOD_IN);
	if (IS_ERR(expander->lines))
		return PTR_ERR(expander->lines);
	mutex_init(&expander->lock);
	expander->levels = expander_read(expander);

	chip = &expander->chip;
	chip->label = KBUILD_MODNAME;
	chip->parent = dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = expander->lines->ndescs;
	chip->can_sleep = true;
	chip->get = expander_get;
	chip->get_direction = expander_get_direction;
	chip->direction_input = expander_direction_input;
	gpio_irq_chip_set_chip(&chip->irq, &expander_irq_chip);
	chip->irq.handler = handle_simple_irq;
	chip->irq.threaded = true;

	ret = devm_gpiochip_add_data(dev, chip, expander);
	for (line = 0; !ret && line < chip->ngpio; line++)
		ret = devm_request_threaded_irq(dev, gpiod_to_irq(expander->lines->desc[line]),
						NULL, expander_interrupt,
						IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING |
						IRQF_ONESHOT, KBUILD_MODNAME, expander);
	return ret;
}

static const struct of_device_id expander_ids[] = {
	{ .compatible = "edip,test-expander" },
	{ }
};

static struct platform_driver expander_driver = {
	.driver.name = "rig-expander",
	.driver.of_match_table = expander_ids,
	.probe = expander_probe,
};
module_platform_driver(expander_driver);

MODULE_DESCRIPTION("GPIO expander of the eDIP test guest");
MODULE_LICENSE("GPL");
