from gndedit.duplicates import finding, relinking
from gndedit.jobs.running import task

task(finding.KIND)(finding.find)
task(relinking.KIND)(relinking.settle_in_steps)
