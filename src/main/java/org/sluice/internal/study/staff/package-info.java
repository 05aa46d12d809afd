/**
 * The fewest servers in each interval that meet a goal.
 *
 * <p>{@code PlanSearch} raises and lowers the servers of a {@code LoneQueue}, a birth-death chain
 * that can be solved one interval at a time, until each interval just meets the {@code Goal}.
 * {@code StaffingSearch} runs that plan on the whole network as a {@code Roster}, and corrects the
 * next search by the difference. {@link org.sluice.internal.study.staff.StaffingPlan} is the
 * result, beside the plan that Erlang's steady-state formulas give.
 */
@NullMarked
package org.sluice.internal.study.staff;

import org.jspecify.annotations.NullMarked;
