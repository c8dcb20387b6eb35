# The Lovász number of the pentagon is sqrt(5), which is also its Shannon capacity.
import graphs

maximize lovasz_number(toeplitz([0 1 0 0 1]))

# expect objective 2.236067977
