/** The entry of the full bundle. That runs as a function of `require` alone, so an entry can export nothing. */
import { runInThisProcess } from './inThisProcess';

void runInThisProcess();
